//go:build !linux

package space

func allocate[T uint32 | uint64](n int) []T { return make([]T, n) }

func release[T uint32 | uint64]([]T) {}
