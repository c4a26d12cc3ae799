package scene

import (
	"hash/fnv"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A Pile is the tokens of one color in a place.
type Pile struct {
	Name  string // such as "o1", or "2, o1" for a tuple
	Count int64
}

// PileText spells tokens as in "2·o1 + <3, o2>", and a long run of numbers as "1..100".
func PileText(piles []Pile) string {
	const shortestRun = 6
	var texts []string
	for ; len(piles) > 0; piles = piles[1:] {
		p, i := piles[0], len(texts)
		if run := runOf(piles); run >= shortestRun {
			piles = piles[run-1:]
			texts = append(texts, p.Name+".."+piles[0].Name)
			continue
		}
		if texts = append(texts, p.Name); strings.Contains(attributes.ReplaceAllString(p.Name, "$1"), ",") && !strings.HasPrefix(p.Name, "<") {
			texts[i] = "<" + p.Name + ">"
		}
		if p.Count == Omega {
			texts[i] = "ω·" + texts[i]
		} else if p.Count != 1 {
			texts[i] = strconv.FormatInt(p.Count, 10) + "·" + texts[i]
		}
	}
	return strings.Join(texts, " + ")
}

// runOf counts the piles at the start that are single tokens of consecutive numbers.
func runOf(piles []Pile) (run int) {
	first, err := strconv.Atoi(piles[0].Name)
	for err == nil && run < len(piles) && piles[run] == (Pile{strconv.Itoa(first + run), 1}) {
		run++
	}
	return run
}

// attributes matches those of an object, after the last letter of its name.
var attributes = regexp.MustCompile(`([^\s,<{=])\{(?:[^{}]|\{[^{}]*\})*\}`)

// namedInks gives a color that is called after one the series that looks most like it.
var namedInks = map[string]int{"blue": 0, "red": 1, "orange": 1, "green": 2, "pink": 3, "yellow": 4, "purple": 5, "violet": 5, "cyan": 6, "brown": 7}

// colorInk returns the ink of a color, which is the same wherever it occurs. A tuple
// has that of its last part, and names that differ in their final number differ in ink.
// An object keeps its ink when its attributes change.
func colorInk(name string) Ink {
	name = attributes.ReplaceAllString(name, "$1")
	last := strings.Trim(name[strings.LastIndex(name, ",")+1:], " <>")
	if i, ok := namedInks[strings.ToLower(last)]; ok {
		return Series(i)
	}
	stem := strings.TrimRightFunc(last, unicode.IsDigit)
	number, _ := strconv.Atoi(last[len(stem):])
	hash := fnv.New32a()
	hash.Write([]byte(stem))
	return Series(int(hash.Sum32()>>8) + number%seriesCount)
}

// pileInk returns the ink of the i-th token.
func pileInk(piles []Pile, i int64) Ink {
	for _, p := range piles {
		if i -= p.Count; i < 0 {
			return colorInk(p.Name)
		}
	}
	return Strong
}
