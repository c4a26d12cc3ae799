package pages

import (
	"syscall"
	"unsafe"
)

// Allocate asks for huge pages, with which a random read seldom misses the
// processor's cache of addresses. Pages count only once they are touched.
func Allocate[T any](n int) []T {
	s := make([]T, n)
	advise(s, syscall.MADV_HUGEPAGE)
	return s
}

// Release gives the pages of s back at once, not after the next collection.
func Release[T any](s []T) { advise(s, syscall.MADV_DONTNEED) }

func advise[T any](s []T, advice int) {
	size, page := len(s)*int(unsafe.Sizeof(*new(T))), syscall.Getpagesize()
	if size < 1<<20 {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	skip := int(-uintptr(start) & uintptr(page-1))
	whole := unsafe.Slice((*byte)(start), size)[skip:]
	_ = syscall.Madvise(whole[:len(whole)&^(page-1)], advice) // advice may be ignored
}
