//go:build !cgo

package app

import "github.com/jeton/jeton/model/words"

func editor([]string) error {
	return words.Errorf(noWindow)
}
