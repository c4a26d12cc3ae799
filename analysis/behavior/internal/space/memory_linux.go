package space

import (
	"syscall"
	"unsafe"
)

// allocate asks for huge pages, with which a random read seldom misses the
// processor's cache of addresses. Pages count only once they are touched.
func allocate[T uint32 | uint64](n int) []T {
	s := make([]T, n)
	advise(s, syscall.MADV_HUGEPAGE)
	return s
}

// release gives the pages of s back at once, not after the next collection.
func release[T uint32 | uint64](s []T) { advise(s, syscall.MADV_DONTNEED) }

func advise[T uint32 | uint64](s []T, advice int) {
	size, page := len(s)*int(unsafe.Sizeof(T(0))), syscall.Getpagesize()
	if size < 1<<20 {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	skip := int(-uintptr(start) & uintptr(page-1))
	whole := unsafe.Slice((*byte)(start), size)[skip:]
	_ = syscall.Madvise(whole[:len(whole)&^(page-1)], advice) // advice may be ignored
}
