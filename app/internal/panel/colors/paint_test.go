package colors

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func TestPaintingEveryPlaceCopiesTheNetForEachColor(t *testing.T) {
	n := modeltest.Drawn(t, "color S = 1..2\ncolor P = S * S * S\nvar s: S\nplace x = 3\ntransition t: 2*x + !q -> q")
	n, err := n.Edit(func(e *model.Edit) error {
		paint(e, []model.ID{n.PlaceNamed("x"), n.PlaceNamed("q"), n.TransitionNamed("t")}, "P")
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	plain, err := expand.Flat(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	want := `"t(s=1, y=2, z=1)": 2*"x(1, 2, 1)" + !"q(1, 2, 1)" -> "q(1, 2, 1)"`
	if text := format.Text(plain.Drawn); len(plain.Transitions) != 8 || plain.Initial[0] != 3 || !strings.Contains(text, want) {
		t.Errorf("%s\nunfolds to\n%s", format.Text(n), text)
	}
}
