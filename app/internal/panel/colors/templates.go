package colors

import (
	"fmt"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
)

// A template starts a declaration with a text that holds as it is, in the names of the net.
type template struct {
	name, help string
	write      func(draft) string
}

// A draft is what a template may build on.
type draft struct {
	expand.Vocabulary
	simple, classes []string // the sets that are no products, and the classes
	attributes      string   // lines for an object of the latest class
}

func draftFor(n *model.Net) (d draft) {
	d.Vocabulary = expand.Words(n)
	for x := range model.All[model.Declaration](n) {
		switch x.Kind {
		case model.Class:
			d.classes = append(d.classes, x.Names[0])
			d.attributes = attributesOf(n, x)
		case model.ColorSet:
			if x.Set.Op != expr.Multiply {
				d.simple = append(d.simple, x.Names[0])
			}
		}
	}
	return d
}

// set returns a simple set, counting back from the latest, or a range if there is none.
func (d draft) set(back int) string {
	if d.simple == nil {
		return "1..3"
	}
	return expr.Named(d.simple[max(0, len(d.simple)-1-back)]).String()
}

var templates = []template{
	{"List of Colors", "Name the set and its colors. succ and pred go round them in this order.", func(d draft) string {
		return lang.T("color %s = {%s, %s}", d.Fresh(lang.T("Kind"), lang.T("Sort")), d.Fresh("red", "green"), d.Fresh("blue", "yellow"))
	}},
	{"Range of Numbers", "The bounds may be constants. For numbers without end, write integer or natural; for texts, string.", func(d draft) string {
		return lang.T("color %s = 1..3", d.Fresh(lang.T("Index"), lang.T("Number")))
	}},
	{"Tuples", "A token has one color of each set. Arcs write it as <x, y>.", func(d draft) string {
		if d.simple == nil {
			return lang.T("color %s = natural * string", d.Fresh(lang.T("Pair")))
		}
		return lang.T("color %s = %s * %s", d.Fresh(lang.T("Pair")), d.set(1), d.set(0))
	}},
	{"Subset", "The colors of a set that meet a condition.", func(d draft) string {
		return lang.T("color %s = {%s in %s: %[2]s < succ(%[2]s)}", d.Fresh(lang.T("Some")), d.Fresh("v"), d.set(0))
	}},
	{"Variable", "Arcs and guards use it for any color of its set. Commas separate several.", func(d draft) string {
		return lang.T("var %s: %s", d.Variable(d.set(0)), d.set(0))
	}},
	{"Function", "Each line maps a color or a pattern to tokens, as in a -> a + 2*b. The first line that matches counts.", func(d draft) string {
		return lang.T("function %s: %s -> %[2]s\n  %s -> succ(%[3]s)", d.Fresh("f", "g", "h"), d.set(0), d.Fresh("v"))
	}},
	{"Class", "Each line is an attribute with its set. To inherit, write class Robot: Machine.", func(d draft) string {
		return lang.T("class %s\n  %s: %s", d.Fresh(lang.T("Part"), lang.T("Machine")), d.Fresh("stage", "level"), "1..3")
	}},
	{"Object", "An instance of a class, with a line such as stage = 1 for each attribute. Declare the class first.", func(d draft) string {
		if d.classes == nil {
			return lang.T("object %s: Part\n  stage = 1", d.Fresh("part1"))
		}
		return lang.T("object %s: %s%s", d.Fresh("one", "other"), expr.Named(d.classes[len(d.classes)-1]), d.attributes)
	}},
}

// attributesOf returns a line for each attribute of a class, also the inherited ones,
// with the first color of its set where that is plain to see.
func attributesOf(n *model.Net, class model.Declaration) (lines string) {
	declared := map[string]model.Declaration{}
	for d := range model.All[model.Declaration](n) {
		declared[d.Names[0]] = d
	}
	for range len(declared) { // no further, should the classes inherit in a circle
		for _, row := range class.Rows {
			set, value := row.Value, "0"
			if d := declared[set.Name]; set.Op == expr.Name && d.Kind == model.ColorSet {
				set = d.Set
			}
			switch {
			case set.Is("string"):
				value = "''"
			case set.Op == expr.Call:
				value = "{}"
			case len(set.Args) > 0:
				value = set.Args[0].String()
			}
			lines += fmt.Sprintf("\n  %s = %s", expr.Named(row.Field), value)
		}
		if class.Set == nil {
			break
		}
		class = declared[class.Set.Name]
	}
	return lines
}
