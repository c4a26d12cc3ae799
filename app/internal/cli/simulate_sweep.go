package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/measure"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/clocked"
)

type sweepReport struct {
	Constant string       `json:"constant"`
	Points   []sweepPoint `json:"sweep"`

	figures []measure.Figure // those to print; if none, each batch is printed in full
}

type sweepPoint struct {
	Value *float64 `json:"value"`
	batchReport

	exact *big.Rat
}

func (f *simulateFlags) runSweep(ctx context.Context, j *job, o clocked.Options) error {
	name, list, ok := strings.Cut(f.sweep, "=")
	if name = strings.TrimSpace(name); !ok {
		return usageError("--sweep takes NAME=VALUES, not %q", f.sweep)
	}
	if !slices.ContainsFunc(slices.Collect(model.All[model.Constant](j.drawn)), func(c model.Constant) bool { return c.Name == name }) {
		return usageError("--sweep: the net has no constant named %q", name)
	}
	values, err := measure.ParseValues(list)
	if err != nil {
		return usageError("--sweep: %w", err)
	}
	r := sweepReport{Constant: name}
	if r.figures, err = f.askedFigures(j); err != nil {
		return err
	}
	points, err := clocked.Sweep(ctx, j.drawn, name, values, o, j.budget)
	if err != nil {
		return err
	}
	for _, p := range points {
		value, _ := p.Value.Float64()
		own := *j
		own.drawn, own.net = p.Drawn, p.Net
		r.Points = append(r.Points, sweepPoint{nullable(value), newBatchReport(&own, p.Result), p.Value})
	}
	return j.emit(r)
}

// askedFigures returns those of --figure, or else the net's measures.
func (f *simulateFlags) askedFigures(j *job) (asked []measure.Figure, err error) {
	all := measure.Figures(j.net)
	if f.figures == nil {
		return slices.DeleteFunc(all, func(f measure.Figure) bool { return f.Kind != measure.Own }), nil
	}
	for name := range j.unfoldedPlaces() {
		all = append(all, measure.Figure{Kind: measure.Tokens, Of: name})
	}
	for _, family := range j.net.Families {
		all = append(all, measure.Figure{Kind: measure.Throughput, Of: family.Name})
	}
	for _, name := range f.figures {
		i := slices.IndexFunc(all, func(f measure.Figure) bool { return f.String() == name })
		if i < 0 {
			return nil, usageError("--figure: the net has no measure or figure named %q", name)
		}
		asked = append(asked, all[i])
	}
	return asked, nil
}

// estimates includes the totals of the drawn nodes, which have no interval.
func (p sweepPoint) estimates() measure.Estimates {
	all := measure.EstimatesOf(p.result)
	for kind, means := range map[measure.Kind]namedFigures{measure.Tokens: p.MeanTokens, measure.Throughput: p.Throughput} {
		for name, mean := range means {
			f := measure.Figure{Kind: kind, Of: name}
			if _, known := all[f]; !known && mean != nil {
				all[f] = clocked.Estimate{Mean: *mean, HalfWidth: math.NaN()}
			}
		}
	}
	return all
}

func (r sweepReport) print(w io.Writer) {
	if len(r.figures) > 0 {
		r.printTable(w)
		return
	}
	for i, p := range r.Points {
		if i > 0 {
			fmt.Fprintln(w)
		}
		lang.Fprintf(w, "With %s = %s: ", r.Constant, exactText(p.exact))
		p.print(w)
	}
}

func (r sweepReport) printTable(w io.Writer) {
	row := func(head words.Text, cell func(measure.Figure) words.Text) {
		cells := []words.Text{head}
		for _, f := range r.figures {
			cells = append(cells, cell(f))
		}
		fmt.Fprintln(w, lang.Show(words.Join("\t", cells...)))
	}
	summary := lang.Show(r.Points[0].Summary)
	fmt.Fprintf(w, "%s\n\n", summary)
	row(words.Plain(r.Constant), measure.Figure.Text)
	for _, p := range r.Points {
		all := p.estimates()
		row(exactText(p.exact), func(f measure.Figure) words.Text { return all.At(f).Text() })
	}
	for _, p := range r.Points {
		if own := lang.Show(p.Summary); own != summary {
			lang.Fprintf(w, "With %s = %s: ", r.Constant, exactText(p.exact))
			fmt.Fprintln(w, own)
		}
	}
}
