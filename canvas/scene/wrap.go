package scene

import "strings"

// Wrap breaks text into lines no wider than width, between words where it can.
func Wrap(text string, width float64, measure func(string) float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\t", " "), "\n") {
		line, used := "", 0.0
		for word := range strings.SplitAfterSeq(paragraph, " ") {
			inked := measure(strings.TrimSuffix(word, " "))
			if line != "" && used+inked > width {
				lines, line, used = append(lines, strings.TrimRight(line, " ")), "", 0
			}
			if inked <= width {
				line, used = line+word, used+measure(word)
				continue
			}
			for _, piece := range pieces(word, width, measure) {
				w := measure(piece)
				if line != "" && piece != " " && used+w > width {
					lines, line, used = append(lines, line), "", 0
				}
				line, used = line+piece, used+w
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

// pieces splits a word that is too wide after its commas, as in a long number, and what
// is still too wide into characters.
func pieces(word string, width float64, measure func(string) float64) (list []string) {
	for piece := range strings.SplitAfterSeq(word, ",") {
		if measure(piece) <= width {
			list = append(list, piece)
		} else {
			list = append(list, strings.Split(piece, "")...)
		}
	}
	return list
}

// Shorten cuts text to at most this many characters, ending it with "…" if it must.
func Shorten(text string, most int) string {
	if len(text) > most {
		if runes := []rune(text); len(runes) > most {
			return string(runes[:most-1]) + "…"
		}
	}
	return text
}
