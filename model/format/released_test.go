package format_test

import (
	"context"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

// The files in testdata/version1 are as a release saved them, and never change.
func TestColorsSubnetsClocksAndSignalsOfVersion1OpenWhole(t *testing.T) {
	paths, _ := filepath.Glob("testdata/version1/*.jeton")
	if len(paths) != 7 {
		t.Fatalf("the saved examples are %v", paths)
	}
	for _, path := range paths {
		saved := load(t, filepath.Join("version1", filepath.Base(path)))
		n := modeltest.Drawn(t, saved)
		if got := format.Text(n); got != saved {
			t.Errorf("%s is saved as\n%s", path, got)
		}
		if _, err := expand.Flat(context.Background(), n); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

// The writer works from the net alone, so a file that is saved the same has lost nothing.
// This holds the example to the whole of the format, and its lines to their meaning.
func TestTheExampleOfVersion1HasEveryStatement(t *testing.T) {
	top := modeltest.Drawn(t, load(t, "version1/every-statement.jeton"))
	station, _ := top.Subnet("Station")
	found, operators := map[string]bool{}, map[expr.Op]bool{}
	visit := func(e *expr.Expr) *expr.Expr {
		e.Contains(func(x *expr.Expr) bool { operators[x.Op] = true; return false })
		return e
	}
	for _, n := range []*model.Net{top, station.Body} {
		for item := range model.All[model.Item](n) {
			found[reflect.TypeOf(item).Name()] = true
			for _, a := range model.Attributes(item) {
				found[a.Key] = true
			}
			switch x := model.MapExprs(item, visit).(type) {
			case model.Declaration:
				found[string(x.Kind)] = true
				visit(x.Set)
				for _, row := range x.Rows {
					visit(row.Value)
				}
			case model.Signals:
				found[string(x.Kind)] = true
			case model.Place:
				found[string(x.Port)] = true
			case model.Transition:
				visit(x.Guard)
			}
		}
	}
	for _, want := range strings.Fields(`
		Place Transition Arc Note Constant Priority Signals Variable Measure Query Declaration Subnet Never Exclusive Scenario
		color var function class object input event output in out both label inputs subnet calls with bind
		capacity delay sets known port guard priority duration interval rate servers after weight when on do`) {
		if !found[want] {
			t.Errorf("nothing was read as %s", want)
		}
	}
	for op := range expr.In + 1 {
		if !operators[op] {
			t.Errorf("nothing was read as the operator %d", op)
		}
	}
	if slow, err := top.Value(expr.Named("Slow")); err != nil || slow.RatString() != "3/4" {
		t.Errorf("Slow is %v, %v", slow, err)
	}
	unfolded, err := expand.Flat(context.Background(), top)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]int64{"Orders": 3, "Milling.Idle": 2, "Job.(idle)": 1, "Working.Clamped": 0} {
		if p, ok := unfolded.PlaceNamed(name); !ok || unfolded.Initial[p] != want {
			t.Errorf("%s is missing, or does not start with %d tokens", name, want)
		}
	}
}
