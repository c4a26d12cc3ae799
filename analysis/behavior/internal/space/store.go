package space

import "sync/atomic"

// A store numbers packed markings in the order of their arrival. They lie in one
// array, and a table with linear probing finds them. A slot of the table holds a
// marking's number plus one and, in the bits that leaves free, part of its hash.
//
// One goroutine may insert while others find, if it says so: they then at worst
// miss the newest markings.
type store struct {
	width int // words in a marking
	words []uint64
	slots []uint32 // a power of two
	shift uint8    // from a hash to its slot
}

func (s *store) at(i int) []uint64 { return s.words[i*s.width:][:s.width] }

// capacity is the number of markings that fit before something must grow.
func (s *store) capacity() int { return min(len(s.words)/s.width, load(len(s.slots))) }

// load is the number of markings that a table may hold. Small ones can afford
// to stay sparse.
func load(slots int) int {
	if slots <= 1<<20 {
		return slots / 2
	}
	return slots / 4 * 3
}

// warm loads what looking up these hashes will read. Its loads do not depend on
// each other, so the processor waits for many at once.
func (s *store) warm(hashes []uint64) (sink uint64) {
	slots, shift, mask := s.slots, s.shift&63, uint32(len(s.slots)-1)
	if len(slots) <= 1<<16 {
		return 0
	}
	for _, h := range hashes {
		sink += uint64(atomic.LoadUint32(&slots[h>>shift]))
	}
	words, width := s.words, s.width
	for _, h := range hashes {
		i := atomic.LoadUint32(&slots[h>>shift]) ^ uint32(h)&^mask - 1
		if i >= mask {
			i = 0
		}
		sink += words[int(i)*width]
	}
	return sink
}

// find returns the number of m, or -1 and the free slot where it belongs.
func (s *store) find(m []uint64, hash uint64) (number int, slot uint32) {
	mask := uint32(len(s.slots) - 1)
	tag := uint32(hash) &^ mask
	for slot = uint32(hash >> (s.shift & 63)); ; slot = (slot + 1) & mask {
		v := atomic.LoadUint32(&s.slots[slot])
		if v == 0 {
			return -1, slot
		}
		if v ^= tag; v <= mask && equal(s.words[int(v-1)*len(m):], m) {
			return int(v - 1), slot
		}
	}
}

func equal(stored, m []uint64) bool {
	var differ uint64
	for i, x := range m {
		differ |= stored[i] ^ x
	}
	return differ == 0
}

// warmed is the number of look-ups that are warmed together.
const warmed = 512

// insert adds the new markings of b after the count that s holds, and leaves their
// steps at the start of b.steps. It returns the new count. There must be room for all of b.
func (s *store) insert(b *batch, count int, shared bool) int {
	width, mask, old := s.width, uint32(len(s.slots)-1), count
	for i, h := range b.hashes[:b.size] {
		if i%warmed == 0 {
			b.sink += s.warm(b.hashes[i:min(i+warmed, b.size)])
		}
		m := b.words[i*width:][:width]
		number, slot := s.find(m, h)
		if number >= 0 {
			continue
		}
		if width == 1 {
			s.words[count] = m[0]
		} else {
			copy(s.at(count), m)
		}
		b.steps[count-old] = b.steps[i]
		count++
		if v := uint32(h)&^mask | uint32(count); shared {
			atomic.StoreUint32(&s.slots[slot], v)
		} else {
			s.slots[slot] = v
		}
	}
	return count
}

// sift drops from b, starting at its marking first, those that s holds.
func (s *store) sift(b *batch, first int) {
	b.sink += s.warm(b.hashes[first:b.size])
	width, kept := s.width, first
	for i := first; i < b.size; i++ {
		m := b.words[i*width:][:width]
		if number, _ := s.find(m, b.hashes[i]); number < 0 {
			for w, x := range m {
				b.words[kept*width+w] = x
			}
			b.hashes[kept], b.steps[kept] = b.hashes[i], b.steps[i]
			kept++
		}
	}
	b.size = kept
}

// index enters the markings from first to end, all different, in the table.
// Several goroutines may do that at once, if they say so.
func (s *store) index(first, end int, shared bool) (sink uint32) {
	slots, shift, mask := s.slots, s.shift&63, uint32(len(s.slots)-1)
	var buffer [warmed]uint64
	for ; first < end; first += warmed {
		hashes := buffer[:min(warmed, end-first)]
		for i := range hashes {
			hashes[i] = hashOf(s.at(first + i))
		}
		for _, h := range hashes {
			sink += atomic.LoadUint32(&slots[h>>shift])
		}
		for i, h := range hashes {
			v := uint32(h)&^mask | uint32(first+i+1)
			for slot := uint32(h >> shift); ; slot = (slot + 1) & mask {
				if atomic.LoadUint32(&slots[slot]) != 0 {
					continue
				}
				if !shared {
					slots[slot] = v
					break
				}
				if atomic.CompareAndSwapUint32(&slots[slot], 0, v) {
					break
				}
			}
		}
	}
	return sink
}
