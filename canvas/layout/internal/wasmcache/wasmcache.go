// Package wasmcache keeps go-graphviz from stopping the program before it starts.
//
// That library compiles WebAssembly in its init, keeps the machine code in the
// temporary folder, and panics if the copy there is damaged or cannot be written.
// This package's init runs earlier. It points the temporary folder to one of the
// user's own, from which it removes each file that does not match its checksum.
//
// It runs earlier because Go initializes, among the packages whose imports are
// done, the first by import path. Its path precedes that of wazero, which
// go-graphviz needs, so it must import only what wazero imports too.
package wasmcache

import (
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	sumSuffix = ".sum"
	room      = 8 << 20 // more than the compiled code takes
)

var (
	root     string              // empty if there is nowhere to keep a cache
	intact   = map[string]bool{} // by path
	restores []func()
)

func init() {
	if root = folder(); root != "" {
		for _, path := range entries() {
			if want, err := os.ReadFile(path + sumSuffix); err == nil && len(want) > 0 && string(want) == checksum(path) {
				intact[path] = true
			} else if err := os.RemoveAll(path); err != nil {
				root = ""
			}
		}
	}
	if root != "" && len(intact) == 0 && !writable() {
		root = ""
	}
	temporary := root
	if root == "" {
		temporary = os.DevNull // no folder can be made there, so go-graphviz does without
	}
	for _, key := range []string{"TMPDIR", "TMP"} {
		if old, set := os.LookupEnv(key); set {
			restores = append(restores, func() { os.Setenv(key, old) })
		} else {
			restores = append(restores, func() { os.Unsetenv(key) })
		}
		os.Setenv(key, temporary)
	}
}

// Done restores the temporary folder and vouches for what go-graphviz has just
// written. The package that imports go-graphviz calls it in its init.
func Done() {
	for _, restore := range restores {
		restore()
	}
	if root == "" {
		return
	}
	for _, path := range entries() {
		if !intact[path] {
			_ = os.WriteFile(path+sumSuffix, []byte(checksum(path)), 0o600) // else it is compiled again
		}
	}
}

// folder returns one that no other user can put machine code in.
func folder() string {
	if cache, err := os.UserCacheDir(); err == nil {
		_ = os.Mkdir(cache, 0o700)
		if dir := filepath.Join(cache, "jeton"); os.Mkdir(dir, 0o700) == nil || isFolder(dir) {
			return dir
		}
	}
	dir := filepath.Join(os.TempDir(), "jeton-cache-"+strconv.Itoa(os.Getuid()))
	_ = os.Mkdir(dir, 0o700)
	if info, err := os.Lstat(dir); err == nil && info.IsDir() && info.Mode().Perm() == 0o700 {
		return dir
	}
	return ""
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// inside lists the paths in a folder, and none if it cannot be read.
func inside(dir string) (paths []string) {
	list, _ := os.ReadDir(dir)
	for _, entry := range list {
		paths = append(paths, filepath.Join(dir, entry.Name()))
	}
	return paths
}

// entries lists the compiled modules, without those that are still being written.
func entries() (paths []string) {
	for _, version := range inside(filepath.Join(root, "go-graphviz")) {
		for _, path := range inside(version) {
			if !strings.Contains(filepath.Base(path), ".") {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

func checksum(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	sum := crc32.NewIEEE()
	size, err := io.Copy(sum, f)
	if err != nil {
		return ""
	}
	return strconv.FormatInt(size, 10) + " " + strconv.FormatUint(uint64(sum.Sum32()), 16)
}

// writable reports whether the compiled code will fit where it may be put.
func writable() bool {
	for _, dir := range append(inside(filepath.Join(root, "go-graphviz")), root) {
		f, err := os.CreateTemp(dir, "*.probe")
		if err != nil {
			return false
		}
		_, err = f.Write(make([]byte, room))
		failed := f.Close() != nil || err != nil
		if os.Remove(f.Name()); failed {
			return false
		}
	}
	return true
}
