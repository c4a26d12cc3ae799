package cli

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A byteSize is a flag such as 512M or 4G.
type byteSize int64

func (s *byteSize) Type() string   { return "size" }
func (s *byteSize) String() string { return strconv.FormatInt(int64(*s), 10) }

func (s *byteSize) Set(text string) error {
	m := regexp.MustCompile(`^(\d+(?:[.,]\d+)?) ?([KMGT]?)I?B?$`).FindStringSubmatch(strings.ToUpper(text))
	if m == nil {
		return errors.New("expected a size such as 512M or 4G")
	}
	v, _ := strconv.ParseFloat(strings.Replace(m[1], ",", ".", 1), 64)
	if m[2] != "" {
		v = math.Ldexp(v, 10*(1+strings.Index("KMGT", m[2])))
	}
	if v < 1 || v > 1<<60 {
		return errors.New("the size is out of range")
	}
	*s = byteSize(v)
	return nil
}
