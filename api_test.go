package main

import (
	"flag"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// promised lists every exported name outside internal/, with its type.
const promised = ".ci/api.txt"

var promise = flag.Bool("promise", false, "add the new exported names to "+promised)

func publicPackages(t *testing.T) []*packages.Package {
	list, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedFiles | packages.NeedTypes}, "./...")
	if err != nil || packages.PrintErrors(list) > 0 {
		t.Fatalf("the packages do not load: %v", err)
	}
	return slices.DeleteFunc(list, func(p *packages.Package) bool {
		return p.Name == "main" || len(p.GoFiles) == 0 || strings.Contains(p.PkgPath+"/", "/internal/")
	})
}

func TestExportedNamesStayAndNoneIsAddedByAccident(t *testing.T) {
	var now []string
	for _, p := range publicPackages(t) {
		now = append(now, exports(p.Types)...)
	}
	slices.Sort(now)
	text, err := os.ReadFile(promised)
	if err != nil {
		t.Fatal(err)
	}
	before := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range before {
		if _, kept := slices.BinarySearch(now, line); !kept {
			t.Errorf("this was promised, and has gone or changed: %s", line)
		}
	}
	if *promise && !t.Failed() {
		if err := os.WriteFile(promised, []byte(strings.Join(now, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range now {
		if !slices.Contains(before, line) {
			t.Errorf("this is new; hide it, or keep it for good with go test . -promise: %s", line)
		}
	}
}

func TestEachPublicPackageHasARunnableExample(t *testing.T) {
	for _, p := range publicPackages(t) {
		tests, _ := filepath.Glob(filepath.Join(p.Dir, "*_test.go"))
		if !slices.ContainsFunc(tests, func(path string) bool {
			text, _ := os.ReadFile(path)
			return strings.Contains(string(text), "\nfunc Example") && strings.Contains(string(text), "// Output:")
		}) {
			t.Errorf("%s has no example with its output", p.PkgPath)
		}
	}
}

func exports(p *types.Package) (lines []string) {
	qualify := func(other *types.Package) string {
		if strings.Contains(other.Path(), "/internal/") {
			return other.Path()
		}
		return other.Name()
	}
	add := func(name string, what ...string) {
		lines = append(lines, strings.TrimPrefix(p.Path(), module)+"."+name+" "+strings.Join(what, " "))
	}
	for _, name := range p.Scope().Names() {
		switch o := p.Scope().Lookup(name).(type) {
		case *types.TypeName:
			if o.Exported() {
				describe(o, func(member string, t types.Type) { add(name+member, spell(t, qualify)) })
			}
		case *types.Const:
			if o.Exported() {
				add(name, "const", spell(o.Type(), qualify))
			}
		default:
			if o.Exported() {
				add(name, spell(o.Type(), qualify))
			}
		}
	}
	return lines
}

// describe yields a type, then its fields and methods, those that it gets by embedding too.
func describe(o *types.TypeName, yield func(member string, t types.Type)) {
	if o.IsAlias() {
		yield(" =", types.Unalias(o.Type()))
		return
	}
	var fields func(types.Type)
	fields = func(t types.Type) {
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		s, _ := t.Underlying().(*types.Struct)
		for i := 0; s != nil && i < s.NumFields(); i++ {
			if f := s.Field(i); f.Exported() {
				yield("."+f.Name(), f.Type())
			} else if f.Embedded() {
				fields(f.Type())
			}
		}
	}
	receiver := types.Type(types.NewPointer(o.Type()))
	switch under := o.Type().Underlying().(type) {
	case *types.Struct:
		yield("", types.NewStruct(nil, nil))
		fields(under)
	case *types.Interface:
		yield("", types.NewInterfaceType(nil, nil))
		receiver = o.Type()
	default:
		yield("", under)
	}
	for m := range types.NewMethodSet(receiver).Methods() {
		if m.Obj().Exported() {
			yield("."+m.Obj().Name(), m.Type())
		}
	}
}

// spell leaves out the names of parameters, which are no part of the promise.
func spell(t types.Type, qualify types.Qualifier) string {
	f, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, qualify)
	}
	list := func(tuple *types.Tuple) string {
		var parts []string
		for v := range tuple.Variables() {
			parts = append(parts, spell(v.Type(), qualify))
		}
		return strings.Join(parts, ", ")
	}
	text := "func(" + list(f.Params())
	if f.Variadic() {
		text += "..."
	}
	return strings.TrimSpace(text + ") " + list(f.Results()))
}
