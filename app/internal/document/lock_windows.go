package document

import (
	"errors"
	"io/fs"
	"os"
)

// hold locks a file until it is closed or the program ends: Windows does not let a
// file be removed while it is open.
func hold(path string) (*os.File, error) {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
}
