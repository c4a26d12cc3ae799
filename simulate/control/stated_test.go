package control_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/simulate/control/controltest"
)

func TestASavedScenarioReplacesItsNamesakeAndReadsBack(t *testing.T) {
	c := controltest.Compile(t, signals+"scenario Try\n  inputs a\n")
	s, err := c.ReadCSV("time,m,E,L\n1/3,1,1,0\n,0,,\n")
	if err != nil {
		t.Fatal(err)
	}
	s.Name = "Try"
	saved, err := c.Net.Drawn.Edit(func(e *model.Edit) error { c.Save(e, s); return nil })
	if err != nil {
		t.Fatal(err)
	}
	text := format.Text(saved)
	read := controltest.Compile(t, text).Scenarios
	if !strings.HasSuffix(text, "scenario Try\n  inputs 1/3: m, E -> !L\n  inputs -\n") || len(read) != 1 || c.Summary(read[0]) != c.Summary(s) {
		t.Error(text)
	}
}

func TestInputsThatCannotOccurAreNamed(t *testing.T) {
	c := controltest.Compile(t, signals+"never m & a\n")
	if c.RuledOut([]bool{true}) != nil || c.RuledOut([]bool{true, true}).String() != "m & a" {
		t.Error("only m & a is ruled out")
	}
}
