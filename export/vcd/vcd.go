// Package vcd writes the waves of a controller as a value change dump (IEEE 1364),
// which waveform viewers open.
package vcd

import (
	"bytes"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jeton/jeton/simulate/control"
)

// Encode returns the dump of waves up to a time, in one scope for each kind of wave.
// A unit of time is written as a second, in the coarsest of s, ms, us and ns that is
// exact; times are rounded down to the nanosecond. Names are reduced to ASCII words
// that differ.
//
//lang:fixed a file format
func Encode(title string, waves []control.Wave, end *big.Rat) []byte {
	type entry struct {
		time *big.Rat
		text string
	}
	var declarations bytes.Buffer
	entries := []entry{{time: end}}
	taken := map[string]bool{}
	for i, w := range waves {
		if i == 0 || waves[i-1].Kind != w.Kind {
			fmt.Fprintf(&declarations, "$scope module %ss $end\n", w.Kind)
			clear(taken)
		}
		name := word(w.Name)
		for n := 2; taken[name]; n++ {
			name = fmt.Sprintf("%s_%d", word(w.Name), n)
		}
		taken[name] = true
		kind, width := shape(w)
		fmt.Fprintf(&declarations, "$var %s %d %s %s $end\n", kind, width, code(i), name)
		if i == len(waves)-1 || waves[i+1].Kind != w.Kind {
			declarations.WriteString("$upscope $end\n")
		}
		for _, change := range w.Changes {
			text := fmt.Sprintf("b%b %s\n", uint64(change.Value), code(i))
			if width == 1 {
				text = fmt.Sprintf("%d%s\n", change.Value, code(i))
			}
			entries = append(entries, entry{change.Time, text})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return a.time.Cmp(b.time) })

	units, scale := []string{"s", "ms", "us", "ns"}, big.NewRat(1, 1)
	inexact := func(e entry) bool { return !new(big.Rat).Mul(e.time, scale).IsInt() }
	for ; len(units) > 1 && slices.ContainsFunc(entries, inexact); units = units[1:] {
		scale.Mul(scale, big.NewRat(1000, 1))
	}
	var b bytes.Buffer
	fmt.Fprintf(&b, "$version Jeton $end\n$timescale 1 %s $end\n$scope module %s $end\n%s$upscope $end\n$enddefinitions $end\n",
		units[0], word(title), declarations.Bytes())
	last := big.NewInt(-1)
	for _, e := range entries {
		scaled := new(big.Rat).Mul(e.time, scale)
		if tick := new(big.Int).Quo(scaled.Num(), scaled.Denom()); tick.Cmp(last) != 0 {
			fmt.Fprintf(&b, "#%s\n", tick)
			last = tick
		}
		b.WriteString(e.text)
	}
	return b.Bytes()
}

func shape(w control.Wave) (kind string, width int) {
	if w.Kind == control.EventWave {
		return "event", 1
	}
	kind, width = "wire", 1
	for _, change := range w.Changes {
		if width = max(width, bits.Len64(uint64(change.Value))); change.Value < 0 {
			kind = "integer"
		}
	}
	return kind, width
}

// code returns the identifier of wave i, in letters.
func code(i int) string {
	letter := string(rune('a' + i%26))
	if i < 26 {
		return letter
	}
	return code(i/26-1) + letter
}

func word(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		}
		return '_'
	}, norm.NFD.String(name))
	if name == "" || name[0] <= '9' {
		return "_" + name
	}
	return name
}
