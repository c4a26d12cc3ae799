//go:build !linux

package pages

// Allocate returns a table of n zeros.
func Allocate[T any](n int) []T { return make([]T, n) }

// Release says that s will not be used again.
func Release[T any]([]T) {}
