//go:build !cgo

package app

import "errors"

func editor([]string) error {
	return errors.New("this build has no window, as it was made without cgo. The commands in 'jeton --help' all work")
}
