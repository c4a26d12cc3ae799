package expand_test

import (
	"strings"
	"testing"

	"github.com/jeton/jeton/model/expand"
	"github.com/jeton/jeton/model/modeltest"
)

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
