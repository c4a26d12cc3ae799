//go:build cgo && !(linux || freebsd || openbsd || netbsd)

package app

func systemHasTheme() bool { return true }
