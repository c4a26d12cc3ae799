package space

import (
	"math/bits"

	"github.com/jeton/jeton/model/flat"
)

// maxWidth is the number of bits that the largest token count needs.
const maxWidth = 60

// A field is where the tokens of one place lie in a packed marking.
type field struct {
	word         int32
	shift, width uint8
}

func (f field) most() int64          { return 1<<f.width - 1 }
func (f field) mask() uint64         { return uint64(f.most()) << f.shift }
func (f field) get(m []uint64) int64 { return int64(m[f.word]>>f.shift) & f.most() }

// A layout packs markings into words. No field straddles two words.
type layout struct {
	fields []field
	words  int
	tops   []uint64 // by word: the highest bit of each field
	owner  []int32  // by bit: the place
}

func widthOf(tokens int64) uint8 { return uint8(max(1, bits.Len64(uint64(tokens)))) }

// newLayout gives each place at least the width asked for. Unless the net looks
// safe, the spare bits of a word go to its narrowest fields, which saves repacking.
func newLayout(widths []uint8) *layout {
	l := &layout{fields: make([]field, len(widths))}
	safe := true
	for p, width := range widths {
		l.fields[p].width, safe = width, safe && width == 1
	}
	for first := 0; first < len(widths) || l.words == 0; l.words++ {
		end, spare := first, uint8(64)
		for ; end < len(widths) && widths[end] <= spare; end++ {
			spare -= widths[end]
		}
		word := l.fields[first:end]
		for level := uint8(1); !safe && spare > 0 && level < maxWidth; level++ {
			for i := range word {
				if spare > 0 && word[i].width == level {
					word[i].width++
					spare--
				}
			}
		}
		l.tops, l.owner = append(l.tops, 0), append(l.owner, make([]int32, 64)...)
		shift := uint8(0)
		for i := range word {
			word[i].word, word[i].shift = int32(l.words), shift
			for range word[i].width {
				l.owner[l.words<<6+int(shift)] = int32(first + i)
				shift++
			}
			l.tops[l.words] |= 1 << (shift - 1)
		}
		first = end
	}
	return l
}

// pack reports whether m fits.
func (l *layout) pack(packed []uint64, m flat.Marking) bool {
	clear(packed)
	for p, f := range l.fields {
		if m[p] < 0 || m[p] > f.most() {
			return false
		}
		packed[f.word] |= uint64(m[p]) << f.shift
	}
	return true
}

// convert writes a marking that old has packed as l packs it.
func (l *layout) convert(packed []uint64, old *layout, m []uint64) {
	clear(packed)
	for w, x := range m {
		for x != 0 {
			p := old.owner[w<<6|bits.TrailingZeros64(x)]
			from, to := old.fields[p], l.fields[p]
			packed[to.word] |= uint64(from.get(m)) << to.shift
			x &^= from.mask()
		}
	}
}

// carries has the bits from which adding a and b carries.
func carries(a, b uint64) uint64 { return a&b | (a|b)&^(a+b) }

func hashWord(h, word uint64) uint64 {
	high, low := bits.Mul64(h^word^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return (high ^ low) * 0xd6e8feb86659fd93
}

func hashOf(m []uint64) (h uint64) {
	if len(m) == 1 {
		return hashWord(0, m[0])
	}
	// The products do not wait for each other, as a chain of hashWord would.
	key := uint64(0x2545f4914f6cdd1d)
	for _, word := range m {
		high, low := bits.Mul64(word^key, 0x9e3779b97f4a7c15)
		h += high ^ low
		key = key*5 + 0xa0761d6478bd642f
	}
	return hashWord(0, h)
}
