package draft

import (
	"math"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format/internal/text"
	"github.com/jeton/jeton/model/format/internal/xmltree"
)

// Count reads a whole number from 0 to [model.MaxCount]. It takes 2.0 and 2,00 for 2,
// but not 2.000, which may as well be two thousand.
func Count(word string) (int64, bool) {
	if i := strings.IndexAny(word, ".,"); i >= 0 && (word[i+1:] == "0" || word[i+1:] == "00") {
		word = word[:i]
	}
	k, err := strconv.ParseInt(word, 10, 64)
	return k, err == nil && 0 <= k && k <= model.MaxCount
}

// Coordinate reads a number of the drawing, with a decimal point or comma.
func Coordinate(word string, offset int) (float64, error) {
	v, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err != nil || !(math.Abs(v) <= 1e9) {
		return 0, text.Errorf(offset, "expected a coordinate up to a billion, found %.40q", word)
	}
	return v, nil
}

// Length reads an attribute that is a number of the drawing, and zero if absent.
func Length(e *xmltree.Element, key string) (float64, error) {
	if word := strings.TrimSpace(e.Attribute(key)); word != "" {
		return Coordinate(word, e.Offset())
	}
	return 0, nil
}

// Point is [Length] for two attributes.
func Point(e *xmltree.Element, x, y string) (p model.Point, err error) {
	if p.X, err = Length(e, x); err == nil {
		p.Y, err = Length(e, y)
	}
	return p, err
}
