package color_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/color"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

const prelude = `const N = 3
color S = 1..N
color K = {b, a}
var s: S
var k: K
function f: K -> K
  a -> a + 2*b
  b -> a
class C
  size: S
object o: C
  size = 2
`

func TestMultisetsHaveTheirValues(t *testing.T) {
	for place, want := range map[string]string{
		"K = 2*a + all":                      "b + 3*a",
		"K = all - a - 2*b":                  "{}",
		"K = f(f(b) + b)":                    "2*b + 2*a",
		"K = succ(a) + pred(a)":              "2*b",
		"S = 1 + 2*3":                        "<1> + 2*<3>",
		"S = <1 + 2>":                        "3",
		"S = succ(N)":                        "1",
		"S = <floor(N/2)> + o.size":          "<1> + <2>",
		"S = proj(<a, 2>, 2)":                "2",
		"S = if(b < a, 1, 2)":                "1",
		"S * K = <all - 2, f(b)>":            "<1, a> + <3, a>",
		"S * K = <{1, N - 1}, 2*b>":          "2*<1, b> + 2*<2, b>",
		"{<x, y> in S * S: x + y = 5} = all": "<2, 3> + <3, 2>",
		"set(K) = all":                       "{} + {b} + {b, a} + {a}",
		"dot = dec(a) + 2":                   "3*dot",
		"integer * string = <-7 % 3, 'a b'>": "<2, 'a b'>",
		"C = all":                            "o",
	} {
		s, err := color.Compile(modeltest.Drawn(t, prelude+"place p: "+place))
		if err != nil {
			t.Errorf("%s: %v", place, err)
		} else if got := s.Places[0].Initial.String(); got != want {
			t.Errorf("%s: got %s, want %s", place, got, want)
		}
	}
}

var typeErrors = map[string]string{
	"place p: Nope\ntransition t: p(s) ->":          "place p: there is no color set named Nope",
	"place p: S = 4":                                "place p: 4 is not in S",
	"place p: integer = all":                        "place p: integer is infinite",
	"place p: K = 2*a\n capacity 1":                 "place p: it starts with 2*a, more than its capacity",
	"place p: S\ntransition t: p(k) ->":             "the arc from p to t: k is of K, and S is needed here",
	"place p: S\ntransition t: p ->":                "the arc from p to t: it must say which colors of S",
	"place p: S\ntransition t: -> p(s + 1)":         "the arc from t to p: write <s + 1> to compute",
	"place p: S * K\ntransition t: p(<s, k, k>) ->": "the arc from p to t: <s, k, k> has 3 components",
	"transition t: p(s) ->":                         "the arc from p to t: s is of S, and dot is needed",
	"transition t\n guard s = a":                    "transition t: a is of K, and S is needed here",
	"transition t\n guard f(k) = a":                 "transition t: f(k) is a multiset",
	"transition t\n guard s":                        "transition t: s is not a condition",
	"transition t\n do z := 1":                      "transition t: there is no variable named z",
	"transition t\n rate k":                         "transition t: k is of K, and integer is needed",
	"transition t\n rate Gone":                      "transition t: there is no place, variable or constant named Gone",
	"transition t\n guard o.weight > 1":             "transition t: C has no attribute weight",
	"color A = B * S\ncolor B = A\nplace p: A":      "color B: A depends on itself",
	"color A = 2..1":                                "color A: the range 2..1 is empty",
	"color A = {x, x}":                              "color A: it lists x twice",
	"var a: K":                                      "var a: the name a is already taken",
	"color K = 1..2":                                "color K: the name K is already taken",
	"function g: K -> K\n a -> b":                   "function g: it has no line for b",
	"function g: K -> K\n c -> b":                   "function g: there is no color, variable or constant named c",
	"function g: K -> K\n k -> g(k)":                "function g: g depends on itself",
	"object q: C":                                   "object q: it needs a value for size",
	"place p: S\nmeasure m = p(a)":                  "measure m: a is of K",
}

func TestATypeErrorIsListedOnceAndTheNetStillSaves(t *testing.T) {
	for text, want := range typeErrors {
		n := modeltest.Drawn(t, prelude+text)
		for _, f := range format.Whole() {
			again := modeltest.Drawn(t, string(f.Encode(n)))
			if errs := color.Check(again); len(errs) != 1 || !strings.HasPrefix(errs[0].Error(), want) {
				t.Errorf("%q through %s: got %v, want %q", text, f.Name, []*model.Problem(errs), want)
			}
		}
	}
}

func TestATypeErrorNamesTheRowOfItsDeclaration(t *testing.T) {
	for text, want := range map[string]string{
		"function g: K -> K\n a -> b\n b -> 3*z": "2",
		"function g: K -> K\n a -> b":            "",
		"class D\n x: Nope\n y: S":               "1",
		"object q: C\n size = 1\n weight = 2":    "2",
	} {
		if errs := color.Check(modeltest.Drawn(t, prelude+text)); len(errs) != 1 || errs[0].Attribute != want {
			t.Errorf("%q: got %v, want an error in row %q", text, errs, want)
		}
	}
}
