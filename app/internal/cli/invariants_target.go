package cli

import (
	"context"
	"io"

	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

type targetReport struct {
	Admitted  verdict `json:"admitted"`
	Solvable  verdict `json:"solvable"`
	Reachable verdict `json:"reachable"`
}

func testTarget(ctx context.Context, j *job, n *flat.Net, text string) error {
	marking, err := linear.ParseMarking(n, text)
	if err != nil {
		return usageError("--target: %s", err)
	}
	t := linear.StateEquation(ctx, n, marking, j.budget)
	return j.emit(targetReport{newVerdict(n, t.Admitted), newVerdict(n, t.Solvable), newVerdict(n, t.Reachable)})
}

func (r targetReport) print(w io.Writer) {
	r.Admitted.row(w, words.Say("invariants admit it"))
	r.Solvable.row(w, words.Say("equation has a solution"))
	r.Reachable.row(w, words.Say("reachable"))
}
