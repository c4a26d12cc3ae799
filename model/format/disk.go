package format

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/jeton/jeton/model/format/internal/text"
	"github.com/jeton/jeton/model/words"
)

// ReadFile reads the net in a file.
func ReadFile(path string) (*File, error) {
	data, err := Load(path)
	if err != nil {
		return nil, err
	}
	return Read(path, data)
}

// Load returns the bytes of a file, refusing one above [MaxSize] without reading it.
func Load(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, words.Errorf("%s: %w", path, cause(err))
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > MaxSize {
		return nil, located(path, errTooLarge)
	}
	data, err := io.ReadAll(io.LimitReader(f, MaxSize+1))
	if err != nil {
		return nil, words.Errorf("%s: %w", path, cause(err))
	}
	return data, nil
}

// LoadText returns the content of a text file that is no net, such as a trace, as
// UTF-8 with "\n" line ends, however it was saved.
func LoadText(path string) (string, error) {
	data, err := Load(path)
	if err != nil {
		return "", err
	}
	content, _, err := text.Decode(data)
	if err != nil {
		return "", located(path, err)
	}
	return content, nil
}

// cause strips an error of the system call and of the name of a temporary file.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// WriteFile replaces the file at path with data, atomically: whatever fails, the
// file is either as it was or complete. It writes through links and keeps the
// file's permissions.
func WriteFile(path string, data []byte) error {
	if err := replace(path, data); err != nil {
		return words.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

func replace(path string, data []byte) error {
	path, err := followLinks(path)
	if err != nil {
		return err
	}
	old, err := os.Stat(path)
	switch {
	case err != nil:
	case old.IsDir():
		return words.Errorf("it is a folder")
	case !old.Mode().IsRegular(): // a device or a pipe must stay what it is
		return os.WriteFile(path, data, 0)
	case old.Mode().Perm()&0o200 == 0:
		return words.Errorf("the file is read-only")
	}
	temporary := filepath.Join(filepath.Dir(path), ".jeton-"+rand.Text()[:12]+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	if err := fill(f, data, old); err != nil {
		return err
	}
	if err := os.Rename(temporary, path); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync() // makes the new name last; not every system can
		folder.Close()
	}
	return nil
}

// followLinks returns the path that a link leads to, even if no file is there yet.
func followLinks(path string) (string, error) {
	for range 40 {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target // Join would drop "link/.." unresolved
		}
	}
	return "", words.Errorf("its links go in a circle")
}

// fill closes f in any case, and succeeds only if data has reached the disk.
func fill(f *os.File, data []byte, old fs.FileInfo) error {
	defer f.Close()
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	if _, err := f.Write(data); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	return f.Close()
}
