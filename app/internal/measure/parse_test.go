package measure_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/model/modeltest"
)

func TestParseValues(t *testing.T) {
	for text, want := range map[string]string{
		"1..3": "[1/1 2/1 3/1]", "0.1..0.3:0.1": "[1/10 1/5 3/10]", "1,2, 1/3": "[1/1 2/1 1/3]", "0,5; 2": "[1/2 2/1]",
		"3..1": "upward", "1..2:0": "positive step", "1..1e9": "at most 1000", "1,x": `"x" is not a number`, "": "not a number",
	} {
		if got := fmt.Sprint(measure.ParseValues(text)); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestConditionIsOneOrZero(t *testing.T) {
	n := modeltest.Flat(t, "place p = 5\ntransition t: p ->")
	for text, want := range map[string]float64{"p": 1, "p >= 6 | deadlock": 0, "!deadlock": 1} {
		if q, err := measure.ParseCondition(n, text); err != nil || q.At(n.Initial) != want {
			t.Errorf("%s is not worth %v: %v", text, want, err)
		}
	}
}
