package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/internal/lex"
	"github.com/jeton/jeton/model/words"
)

// DeclarationKind says what a [Declaration] declares.
type DeclarationKind string

// The kinds of declaration, spelled as in a file.
const (
	ColorSet      DeclarationKind = "color"    // color Name = Set
	ColorVariable DeclarationKind = "var"      // var Names: Set
	Function      DeclarationKind = "function" // function Name: Set -> Result, with rows Pattern -> Value
	Class         DeclarationKind = "class"    // class Name[: Set], with rows Field: Value
	Object        DeclarationKind = "object"   // object Names: Set, with rows Field = Value
)

// A Declaration gives names to the terms of a colored net. A net accepts any that
// can be written down; package color finds the type errors.
type Declaration struct {
	Header
	Kind        DeclarationKind
	Names       []string
	Set, Result *expr.Expr
	Rows        []DeclarationRow
}

// A DeclarationRow is an indented line of a function, a class or an object.
type DeclarationRow struct {
	Pattern *expr.Expr
	Field   string
	Value   *expr.Expr
}

func (d Declaration) withHeader(h Header) Item { d.Header = h; return d }
func (d Declaration) withExprs(rewrite) Item   { return d }

func (d Declaration) names() string {
	quoted := make([]string, len(d.Names))
	for i, name := range d.Names {
		quoted[i] = expr.Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// gives returns the names whose use calls for d: its own, the colors that it
// lists, and the class that it is an heir or an instance of.
func (d Declaration) gives() []string {
	if d.Kind == Class || d.Kind == Object || d.Kind == ColorSet && d.Set.Op == expr.Set {
		return slices.AppendSeq(slices.Clone(d.Names), d.Set.Names())
	}
	return d.Names
}

// String returns the lines of d as a file spells them.
func (d Declaration) String() string {
	var b strings.Builder
	b.WriteString(string(d.Kind) + " " + d.names())
	switch {
	case d.Kind == ColorSet:
		b.WriteString(" = " + d.Set.SetText())
	case d.Kind == Function:
		b.WriteString(": " + d.Set.SetText() + " -> " + d.Result.SetText())
	case d.Set != nil:
		b.WriteString(": " + d.Set.SetText())
	}
	for _, row := range d.Rows {
		switch b.WriteString("\n  "); d.Kind {
		case Function:
			b.WriteString(row.Pattern.String() + " -> " + row.Value.String())
		case Class:
			b.WriteString(lex.Quote(row.Field) + ": " + row.Value.SetText())
		default:
			b.WriteString(lex.Quote(row.Field) + " = " + row.Value.String())
		}
	}
	return b.String()
}

// parseDeclaration reads one declaration, whose rows need not be indented.
func parseDeclaration(text string) (d Declaration, err error) {
	for i, line := range strings.Split(text, "\n") {
		s, read := lex.New(line), d.ReadRow
		if s.Kind == lex.End {
			continue
		}
		if d.Kind == "" {
			read = d.ReadHead
		}
		if err = read(s); err == nil {
			err = s.Finish()
		}
		if err != nil && i > 0 {
			err = words.Errorf("line %d: %w", i+1, err)
		}
		if err != nil {
			return d, err
		}
	}
	if d.Kind == "" {
		err = d.ReadHead(lex.New(""))
	}
	return d, err
}

// Declare replaces the declaration with this ID by the one in text, or adds that if
// there is none. If only the name changes, its uses follow. An error wraps an
// [*expr.Error], and names the line unless that is the first.
func (e *Edit) Declare(id ID, text string) (ID, error) {
	d, err := parseDeclaration(text)
	if err != nil {
		return 0, err
	}
	old, ok := e.Item(id).(Declaration)
	if !ok {
		return e.Add(d), nil
	}
	renamed := old
	if renamed.Names = d.Names; len(d.Names) == 1 && len(old.Names) == 1 && renamed.String() == d.String() {
		e.Rename(id, d.Names[0])
		return id, nil
	}
	d.Header = old.Header
	e.Set(d)
	return id, nil
}

// ReadHead reads the first line of a declaration for the file reader.
func (d *Declaration) ReadHead(s *lex.Scanner) (err error) {
	d.Kind = DeclarationKind(s.Text)
	if s.Kind != lex.Word || !slices.Contains([]DeclarationKind{ColorSet, ColorVariable, Function, Class, Object}, d.Kind) {
		return s.Expected("color, var, function, class or object")
	}
	s.Next()
	for more := true; more; more = (d.Kind == ColorVariable || d.Kind == Object) && s.Accept(",") {
		name, err := s.Name("a name")
		if err != nil {
			return err
		}
		d.Names = append(d.Names, name)
	}
	switch {
	case d.Kind == Class && s.Kind == lex.End:
		return nil
	case d.Kind == ColorSet:
		d.Set, err = after(s, "=", expr.ReadSet)
	default:
		d.Set, err = after(s, ":", expr.ReadSet)
	}
	if err == nil && d.Kind == Function {
		d.Result, err = after(s, "->", expr.ReadSet)
	}
	return err
}

func after(s *lex.Scanner, sign string, read func(*lex.Scanner) (*expr.Expr, error)) (*expr.Expr, error) {
	if err := s.Expect(sign); err != nil {
		return nil, err
	}
	return read(s)
}

// ReadRow adds an indented line for the file reader.
func (d *Declaration) ReadRow(s *lex.Scanner) (err error) {
	var row DeclarationRow
	sign, read := "=", expr.ReadListed
	switch d.Kind {
	case Function:
		sign, read = "->", expr.Read
		row.Pattern, err = expr.ReadListed(s)
	case Class:
		sign, read = ":", expr.ReadSet
		fallthrough
	case Object:
		row.Field, err = s.Name("an attribute")
	default:
		err = s.Fail("only a function, a class or an object has lines below it")
	}
	if err == nil {
		row.Value, err = after(s, sign, read)
	}
	d.Rows = append(d.Rows, row)
	return err
}

// check makes sure that d can be saved and read again.
func (d Declaration) check() error {
	for _, name := range d.Names {
		if strings.TrimSpace(name) == "" {
			return words.Errorf("the name cannot be empty")
		}
	}
	text := d.String()
	if err := checkLine("a name", strings.Replace(text, "\n", "", len(d.Rows))); err != nil { // each row brings one line break
		return err
	}
	_, err := parseDeclaration(text)
	return err
}

// insertedNames decides on the declarations that come with another net, given the
// new names of its constants. It returns the names that color terms are to use,
// and those that the net declares in the same way already.
func (e *Edit) insertedNames(other *Net, values map[string]string) (terms map[string]string, present map[string]bool) {
	terms, present = map[string]string{}, map[string]bool{}
	for name := range other.constants {
		terms[name] = values[name]
	}
	texts := func(n *Net) map[string]string {
		texts := map[string]string{}
		for d := range All[Declaration](n) {
			for _, name := range d.Names {
				d.Names = []string{name}
				texts[name] = d.String()
			}
		}
		return texts
	}
	ours, theirs := texts(e.base), texts(other)
	for name, text := range theirs {
		terms[name], present[name] = name, ours[name] == text
	}
	for again := true; again; {
		again = false
		for d := range All[Declaration](other) {
			differs := false
			mentions(d, func(name string) { differs = differs || terms[name] != "" && terms[name] != name })
			for _, name := range d.Names {
				taken := ours[name] != "" && (differs || !present[name]) || e.base.constants[name] != nil
				for fresh := 2; taken && terms[name] == name; fresh++ {
					if to := fmt.Sprint(name, fresh); ours[to] == "" && theirs[to] == "" && e.FreshName(to) == to {
						terms[name], present[name], again = to, false, true
					}
				}
			}
		}
	}
	return terms, present
}
