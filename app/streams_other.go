//go:build !windows

package app

import (
	"io"
	"os"
)

func streams() (stdout, stderr io.Writer, done func()) { return os.Stdout, os.Stderr, func() {} }
