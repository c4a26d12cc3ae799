// Package locale keeps the toolkit from printing errors as the program starts
// under a locale such as C.UTF-8, which names no language.
//
// The toolkit looks while its packages initialize. Go initializes a package once
// its imports are done, so this one, which needs only os, comes first.
package locale

import "os"

func init() {
	if os.Getenv("LANGUAGE") != "" {
		return
	}
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if value := os.Getenv(name); value != "" {
			if value[0] != 'C' && value != "POSIX" {
				return
			}
			break
		}
	}
	os.Setenv("LANGUAGE", "en")
}
