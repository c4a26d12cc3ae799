package expand_test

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
		expand.Paint(e, []model.ID{n.PlaceNamed("x"), n.PlaceNamed("q"), n.TransitionNamed("t")}, "P")
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	plain := unfolded(t, n)
	want := `"t(s=1, y=2, z=1)": 2*"x(1, 2, 1)" + !"q(1, 2, 1)" -> "q(1, 2, 1)"`
	if text := format.Text(plain.Drawn); len(plain.Transitions) != 8 || plain.Initial[0] != 3 || !strings.Contains(text, want) {
		t.Errorf("%s\nunfolds to\n%s", format.Text(n), text)
	}
}

func TestAlikeLeavesOutWhatThePartsShare(t *testing.T) {
	n := modeltest.Drawn(t, "transition go_A: Idle_A + Lock_1 -> Busy_A\ntransition go_B: Idle_B + Lock_2 -> Busy_B")
	parts := expand.Alike(n)
	if len(parts) != 2 || len(parts[1]) != 3 {
		t.Fatalf("the parts are %v", parts)
	}
	for _, id := range parts[1] {
		if node, _ := n.Node(id); !strings.HasSuffix(node.Name, "_B") {
			t.Errorf("%s is in part B", node.Name)
		}
	}
	if parts := expand.Alike(modeltest.Drawn(t, "transition go: Idle -> Busy")); parts != nil {
		t.Errorf("found %v where nothing is alike", parts)
	}
}
