package cli

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model/words"
)

// A byteSize is a flag such as 512M or 4G.
type byteSize int64

func (s *byteSize) Type() string   { return "size" }
func (s *byteSize) String() string { return strconv.FormatInt(int64(*s), 10) }

func (s *byteSize) Set(text string) error {
	m := regexp.MustCompile(`^(\d+(?:[.,]\d+)?) ?([KMGT]?)I?B?$`).FindStringSubmatch(strings.ToUpper(text))
	if m == nil {
		return words.Errorf("expected a size such as 512M or 4G")
	}
	v, _ := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64)
	if m[2] != "" {
		v = math.Ldexp(v, 10*(1+strings.Index("KMGT", m[2])))
	}
	if v < 1 || v > 1<<60 {
		return words.Errorf("the size is out of range")
	}
	*s = byteSize(v)
	return nil
}
