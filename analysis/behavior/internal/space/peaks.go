package space

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/jeton/jeton/model/flat"
)

// Peaks are the largest token counts among the markings found, each with the
// first marking that has it.
type Peaks struct {
	Bounds, BoundAt []int64 // by place
	MaxPlace        int64
	UnsafeAt        int // the first marking with two tokens in a place, or -1
	FullestAt       int // the first marking with the most tokens in all

	fullest [2]uint64  // high and low word
	room    []uint64   // by word: what each field can take on top of its bound
	planes  [][]uint64 // by bit of a count, and by word: that bit of each field
	raised  int        // how often a bound has risen
}

// MaxMarking returns the most tokens that one marking has in all.
func (k *Peaks) MaxMarking() *big.Int {
	total := new(big.Int).SetUint64(k.fullest[0])
	return total.Or(total.Lsh(total, 64), new(big.Int).SetUint64(k.fullest[1]))
}

func (k *Peaks) fit(l *layout) {
	k.room, k.planes = make([]uint64, l.words), nil
	for p, f := range l.fields {
		k.room[f.word] |= uint64(f.most()-k.Bounds[p]) << f.shift
		for bit := range f.width {
			if int(bit) == len(k.planes) {
				k.planes = append(k.planes, make([]uint64, l.words))
			}
			k.planes[bit][f.word] |= 1 << (f.shift + bit)
		}
	}
}

// measure takes in a run of markings, of which the first has this number. It looks
// at whole words: a field is above its bound if adding its room carries.
func (k *Peaks) measure(l *layout, words []uint64, number int) {
	for ; len(words) > 0; words, number = words[l.words:], number+1 {
		m := words[:l.words]
		for w, x := range m {
			for over := carries(x, k.room[w]) & l.tops[w]; over != 0; over &= over - 1 {
				k.raise(l, m, l.owner[w<<6|bits.TrailingZeros64(over)], number)
			}
		}
	}
}

// Gains reports whether t may add more tokens than it takes.
func Gains(t *flat.Transition) bool {
	sum := int64(0)
	for _, e := range t.Effects {
		if sum += e.Delta; sum > 1<<62 || sum < -1<<62 {
			return true
		}
	}
	return sum > 0
}

// weigh takes in the total of a marking that has been measured.
func (k *Peaks) weigh(m []uint64, number int) {
	var high, low, carry uint64
	for _, plane := range slices.Backward(k.planes[:bits.Len64(uint64(k.MaxPlace))]) {
		ones := 0
		for w, x := range m {
			ones += bits.OnesCount64(x & plane[w])
		}
		high = high<<1 | low>>63
		low, carry = bits.Add64(low<<1, uint64(ones), 0)
		high += carry
	}
	if high > k.fullest[0] || high == k.fullest[0] && low > k.fullest[1] {
		k.fullest, k.FullestAt = [2]uint64{high, low}, number
	}
}

func (k *Peaks) raise(l *layout, m []uint64, p int32, number int) {
	f := l.fields[p]
	tokens := f.get(m)
	if tokens <= k.Bounds[p] {
		return // the carry came from the field below
	}
	k.room[f.word] -= uint64(tokens-k.Bounds[p]) << f.shift
	k.Bounds[p], k.BoundAt[p], k.MaxPlace = tokens, int64(number), max(k.MaxPlace, tokens)
	k.raised++
	if tokens > 1 && k.UnsafeAt < 0 {
		k.UnsafeAt = number
	}
}

// Records returns the markings that last raised a bound, the newest first.
func (k *Peaks) Records() []int64 {
	records := slices.Compact(slices.Sorted(slices.Values(k.BoundAt)))
	slices.Reverse(records)
	return records
}
