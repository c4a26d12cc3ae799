package space

// A batch is a run of packed markings, each with the transition that led to it. Its
// slices are kept at their full length.
type batch struct {
	size          int
	words, hashes []uint64
	steps         []int32
	sink          uint64 // keeps the compiler from dropping loads that only warm the cache
}

// reserve makes room for 64 more markings, and returns the size.
func (b *batch) reserve(width int) int {
	if b.size+64 > len(b.steps) || (b.size+64)*width > len(b.words) {
		b.grow(width)
	}
	return b.size
}

func (b *batch) grow(width int) {
	room := b.size + b.size/2 + 64
	b.words = append(b.words, make([]uint64, max(0, room*width-len(b.words)))...)
	b.hashes = append(b.hashes, make([]uint64, max(0, room-len(b.hashes)))...)
	b.steps = append(b.steps, make([]int32, max(0, room-len(b.steps)))...)
}

// hash fills in the hashes from marking first on.
func (b *batch) hash(first, width int) {
	hashes, words := b.hashes[first:b.size], b.words[first*width:]
	if width == 1 {
		for i := range hashes {
			hashes[i] = hashWord(0, words[i])
		}
		return
	}
	for i := range hashes {
		hashes[i] = hashOf(words[i*width:][:width])
	}
}
