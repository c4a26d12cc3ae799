//lang:fixed licenses hold in their own words

package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const (
	program         = "github.com/jeton/jeton"
	standardLibrary = "Go's runtime and standard library"
)

type module struct{ path, version, dir string }

func (m module) String() string { return strings.TrimSpace(m.path + " " + m.version) }

// linked returns Jeton's own module, and those that it links on any system, Go first.
func linked() (self module, others []module, err error) {
	root, err := goCommand("", "env", "GOROOT")
	if err != nil {
		return self, nil, err
	}
	found := map[string]module{standardLibrary: {path: standardLibrary, dir: strings.TrimSpace(root)}}
	for _, system := range []string{"linux", "windows", "darwin"} {
		listing, err := goCommand(system, "list", "-deps", "-f", "{{with .Module}}{{.Path}}\t{{.Version}}\t{{.Dir}}{{end}}", program)
		if err != nil {
			return self, nil, err
		}
		for line := range strings.SplitSeq(listing, "\n") {
			if f := strings.Split(line, "\t"); len(f) == 3 {
				found[f[0]] = module{f[0], f[1], f[2]}
			}
		}
	}
	self = found[program]
	delete(found, program)
	for _, path := range slices.Sorted(maps.Keys(found)) {
		others = append(others, found[path])
	}
	return self, others, nil
}

func goCommand(system string, args ...string) (string, error) {
	c := exec.Command("go", args...)
	c.Env, c.Stderr = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=1"), os.Stderr
	out, err := c.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(out), nil
}
