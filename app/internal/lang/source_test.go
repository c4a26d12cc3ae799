package lang

import (
	"flag"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/jeton/jeton/model/words"
)

const (
	module = "github.com/jeton/jeton/"
	root   = "../../.."

	// fixed marks text that must not depend on the language, such as what is written to
	// files. It covers its own line, the declaration that it documents, or, above the
	// package clause, the file.
	fixed = "//lang:fixed"
)

var only = flag.String("only", "", "look only at these `packages`, separated by blanks")

// A survey is what the program's source says to people.
type survey struct {
	phrases map[words.Phrase]string // each with a place where it stands
	leaks   []string                // English that bypasses translation
}

var surveyed = sync.OnceValues(func() (*survey, error) {
	patterns := strings.Fields(*only)
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	list, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Dir: root}, patterns...)
	if err != nil {
		return nil, err
	}
	s := &survey{phrases: map[words.Phrase]string{}}
	for _, p := range list {
		if len(p.Errors) > 0 {
			return nil, p.Errors[0]
		}
		for _, file := range p.Syntax {
			if !strings.HasSuffix(p.Name, "test") {
				(&reader{survey: s, Package: p, file: file}).read()
			}
		}
	}
	return s, nil
})

// A reader surveys one file.
type reader struct {
	*survey
	*packages.Package
	file  *ast.File
	stack []ast.Node // around the node being read
}

func (r *reader) read() {
	ast.PreorderStack(r.file, nil, func(n ast.Node, stack []ast.Node) bool {
		r.stack = stack
		switch n := n.(type) {
		case *ast.ImportSpec, *ast.Field:
			return false
		case *ast.CallExpr:
			if r.TypesInfo.Types[n].Value == nil {
				return r.call(n)
			}
		}
		e, _ := n.(ast.Expr)
		if tv := r.TypesInfo.Types[e]; tv.Value != nil && tv.Value.Kind() == constant.String {
			r.constant(e, tv.Type, constant.StringVal(tv.Value))
			return false
		}
		return true
	})
}

var (
	verb = regexp.MustCompile(`%%|%[-+#.0-9]*(?:\[(\d+)\])?([svdqwfgecxXU])`)
	keys = regexp.MustCompile(`^(Ctrl\+|Alt\+|(Delete BackSpace|Escape|Prior|Next|Space|Left|Right|Home|End)$)`)
	// prose is two words in a row, a word set off from a value, or a word with a capital.
	prose = regexp.MustCompile(`[a-zA-Z]{2,}[,:;]? +[a-zA-Z§]|(^|[§,:;.]) [a-z]{2,}\b|^[A-Z][a-z]+(-[a-zA-Z]+)*[.…:?]?(\s|$)|[a-z]{2,}[,:]? $|^A [a-z]`)
)

func (r *reader) constant(e ast.Expr, t types.Type, text string) {
	spec, inSpec := r.stack[len(r.stack)-1].(*ast.ValueSpec)
	switch {
	case text == "":
	case isWords(t, "Phrase"):
		r.phrases[words.Phrase(text)] = r.where(e)
	case isWords(t, "Noun"):
		one, many := words.Noun(text).Phrases()
		r.phrases[one], r.phrases[many] = r.where(e), r.where(e)
	case inSpec && t == types.Typ[types.UntypedString] && spec.Type == nil: // judged where it is used
	case t.String() != "string" && t != types.Typ[types.UntypedString]: // such as the toolkit's name of a key
	case keys.MatchString(text) || r.namesFixed(e):
	case prose.MatchString(verb.ReplaceAllString(text, "§")):
		r.leak(e, "%.60q is not a phrase", text)
	}
}

// call reports whether what the call holds may be said to people.
func (r *reader) call(c *ast.CallExpr) bool {
	name := types.ExprString(c.Fun)
	if method, ok := c.Fun.(*ast.SelectorExpr); ok && len(c.Args) == 0 {
		receiver := r.TypesInfo.TypeOf(method.X)
		if method.Sel.Name == "Error" || method.Sel.Name == "String" && (isWords(receiver, "Text") || isWords(receiver, "Phrase")) {
			r.leak(c, "%s() is always English", name)
		}
	}
	switch {
	case name == "panic" || strings.HasPrefix(name, "regexp."):
		return false
	case name == "words.Phrase" || name == "words.Noun":
		r.leak(c, "a %s must be a constant, or no catalog can list it", name)
	case strings.HasPrefix(name, "lang.") && !slices.ContainsFunc(r.stack, isFunction):
		r.leak(c, "%s is called before the language is known", name)
	case strings.HasPrefix(name, "fmt."):
		for _, arg := range c.Args {
			if t := r.TypesInfo.TypeOf(arg); isWords(t, "Text") || isWords(t, "Phrase") {
				r.leak(arg, "%s prints %s in English", name, types.ExprString(arg))
			}
		}
	}
	r.countValues(c)
	return true
}

// countValues does for phrases what go vet does for formats.
func (r *reader) countValues(c *ast.CallExpr) {
	f, ok := r.TypesInfo.TypeOf(c.Fun).(*types.Signature)
	if !ok || !f.Variadic() || f.Params().Len() < 2 || c.Ellipsis.IsValid() {
		return
	}
	last := f.Params().Len() - 1
	if !types.IsInterface(f.Params().At(last).Type().(*types.Slice).Elem()) {
		return
	}
	wanted, known := 0, false
	for i := last - 1; i >= 0 && isWords(f.Params().At(i).Type(), "Phrase"); i-- {
		if value := r.TypesInfo.Types[c.Args[i]].Value; value != nil {
			known = true
			for n := range verbs(constant.StringVal(value)) {
				wanted = max(wanted, n)
			}
		}
	}
	if got := len(c.Args) - last; known && got != wanted {
		r.leaks = append(r.leaks, fmt.Sprintf("%s: the phrase takes %d values, and gets %d", r.where(c), wanted, got))
	}
}

// verbs maps the number of each value that a phrase uses to the letter of its verb.
func verbs(phrase string) map[int]string {
	used, n := map[int]string{}, 0
	for _, m := range verb.FindAllStringSubmatch(phrase, -1) {
		if m[0] != "%%" {
			n++
			fmt.Sscan(m[1], &n)
			used[n] = m[2]
		}
	}
	return used
}

func (r *reader) leak(n ast.Node, format string, values ...any) {
	if !r.isFixed(n) && r.PkgPath != module+"model/words" {
		r.leaks = append(r.leaks, r.where(n)+": "+fmt.Sprintf(format, values...))
	}
}

// namesFixed reports whether e starts with a constant whose own line is marked as fixed.
func (r *reader) namesFixed(e ast.Expr) bool {
	if sum, ok := e.(*ast.BinaryExpr); ok {
		return r.namesFixed(sum.X)
	}
	name, _ := e.(*ast.Ident)
	if name == nil {
		return false
	}
	for _, file := range r.Syntax {
		for _, group := range file.Comments {
			if strings.HasPrefix(group.List[0].Text, fixed) && r.sameLine(group.Pos(), r.TypesInfo.Uses[name].Pos()) {
				return true
			}
		}
	}
	return false
}

func (r *reader) sameLine(a, b token.Pos) bool {
	return r.Fset.File(a) == r.Fset.File(b) && r.Fset.Position(a).Line == r.Fset.Position(b).Line
}

func (r *reader) isFixed(n ast.Node) bool {
	from, to := r.stack[1].Pos(), r.stack[1].Pos()
	switch d := r.stack[1].(type) {
	case *ast.FuncDecl:
		if d.Recv != nil && (d.Name.Name == "Error" || d.Name.Name == "String") && r.handsOnEnglish(n) {
			return true
		}
		from = docStart(d.Doc, from)
	case *ast.GenDecl:
		from = docStart(d.Doc, from)
	}
	for _, group := range r.file.Comments {
		for _, c := range group.List {
			covers := c.Pos() < r.file.Package || from <= c.Pos() && c.Pos() < to || r.sameLine(c.Pos(), n.Pos())
			if covers && strings.HasPrefix(c.Text, fixed) {
				return true
			}
		}
	}
	return false
}

// handsOnEnglish tells a text that is printed from words that were never one.
func (r *reader) handsOnEnglish(n ast.Node) bool {
	return r.TypesInfo.Types[n.(ast.Expr)].Value == nil
}

func docStart(doc *ast.CommentGroup, otherwise token.Pos) token.Pos {
	if doc == nil {
		return otherwise
	}
	return doc.Pos()
}

func (r *reader) where(n ast.Node) string {
	at := r.Fset.Position(n.Pos())
	top, _ := filepath.Abs(root)
	name, _ := filepath.Rel(top, at.Filename)
	return fmt.Sprintf("%s:%d", name, at.Line)
}

func isWords(t types.Type, name string) bool {
	return t != nil && t.String() == module+"model/words."+name
}

func isFunction(n ast.Node) bool {
	switch n.(type) {
	case *ast.FuncDecl, *ast.FuncLit:
		return true
	}
	return false
}
