package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/jeton/jeton/analysis"
	logic "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
	"github.com/jeton/jeton/simulate/control"
)

// A controllerReport is the value of the key "controller" of check: its figures, and
// a verdict under the key of each property.
type controllerReport struct {
	problem    error // why the net is no controller that can run
	controller *control.Controller
	colored    map[string][]int // as from [job.unfoldedPlaces]
	*logic.Report
}

// checkController returns nil for a net without signals.
func checkController(ctx context.Context, j *job) *controllerReport {
	if !j.net.Drawn.Controller() {
		return nil
	}
	c, err := control.Compile(j.net)
	if err != nil {
		return &controllerReport{problem: err}
	}
	if deadline, ok := ctx.Deadline(); ok { // the plain net's verdicts get the other half
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	return &controllerReport{nil, c, j.unfoldedPlaces(), logic.Check(ctx, c, j.budget)}
}

// holds reports whether the property with a key such as controller.settles was shown to hold, and whether
// there is such a property.
func (r *controllerReport) holds(key string) (holds, known bool) {
	report := new(logic.Report)
	if r != nil && r.Report != nil {
		report = r.Report
	}
	for _, p := range report.Properties() {
		if "controller."+p.Key == key {
			return p.Answer == analysis.Yes, true
		}
	}
	return false, false
}

type controllerVerdict struct {
	verdict
	Findings []controllerFinding `json:"findings"`
}

type controllerFinding struct {
	Reason      string   `json:"reason"`
	Places      []string `json:"places"`
	Transitions []string `json:"transitions"`
	// Scenario has the rows of a CSV file for run, and is null if no run shows the finding.
	Scenario []map[string]json.RawMessage `json:"scenario"`
	Repeat   int                          `json:"repeat,omitempty"`
	Fixes    []string                     `json:"fixes"`
}

func newControllerVerdict(c *control.Controller, v logic.Verdict) controllerVerdict {
	result := controllerVerdict{newVerdict(c.Net, v.Verdict), []controllerFinding{}}
	for _, f := range v.Findings {
		finding := controllerFinding{f.Reason, c.Net.PlaceNames(f.Places), c.Net.TransitionNames(f.Transitions), nil, f.Repeat, []string{}}
		if f.Scenario != nil {
			finding.Scenario = scenarioRows(c, *f.Scenario)
		}
		for _, fix := range f.Fixes {
			finding.Fixes = append(finding.Fixes, fix.Label)
		}
		result.Findings = append(result.Findings, finding)
	}
	return result
}

func scenarioRows(c *control.Controller, s control.Scenario) []map[string]json.RawMessage {
	header, cells := c.Cells(s)
	rows := make([]map[string]json.RawMessage, len(cells))
	for i := range cells {
		rows[i] = map[string]json.RawMessage{}
		for column, cell := range cells[i] {
			if strings.Contains(cell, "/") { // a time that has no decimal form
				cell = `"` + cell + `"`
			}
			if cell != "" && (column > 0 || len(c.Timers) > 0) {
				rows[i][header[column]] = json.RawMessage(cell)
			}
		}
	}
	return rows
}

// MarshalJSON keeps the keys in the order of the report for a person.
func (r *controllerReport) MarshalJSON() ([]byte, error) {
	if r.problem != nil {
		return json.Marshal(map[string]string{"error": r.problem.Error()})
	}
	figures := struct {
		Markings  *int              `json:"stable_markings"`
		Reactions *int              `json:"reactions"`
		Bounds    map[string]*int64 `json:"bounds"` // exact
		Limits    map[string]*int64 `json:"limits"` // proven, but perhaps never reached
	}{Bounds: map[string]*int64{}, Limits: map[string]*int64{}}
	if r.Graph.Complete {
		figures.Markings, figures.Reactions = new(len(r.Graph.States)), new(len(r.Graph.Reactions))
	}
	add := func(name string, places ...int) {
		var peak, limit int64
		for _, p := range places {
			peak, limit = max(peak, r.Peaks[p]), max(limit, r.Bounds[p])
		}
		if figures.Limits[name] = nil; limit != flat.Unlimited {
			figures.Limits[name] = &limit
		}
		if figures.Bounds[name] = nil; peak == limit {
			figures.Bounds[name] = &limit
		}
	}
	for p, place := range r.controller.Net.Places {
		add(place.Name, p)
	}
	for name, places := range r.colored {
		add(name, places...)
	}
	object, err := json.Marshal(figures)
	for _, p := range r.Properties() {
		value, failed := json.Marshal(newControllerVerdict(r.controller, *p.Verdict))
		object, err = fmt.Appendf(object[:len(object)-1], `,"%s":%s}`, p.Key, value), errors.Join(err, failed)
	}
	return object, err
}

func (r *controllerReport) print(w io.Writer) {
	if r.problem != nil {
		lang.Fprintf(w, "The controller cannot run: %s.\n", r.problem)
		return
	}
	size := lang.T("not all stable markings are known")
	if r.Graph.Complete {
		size = lang.T("%s, %s", words.Count(len(r.Graph.States), "stable marking"), words.Count(len(r.Graph.Reactions), "reaction"))
	}
	lang.Fprintf(w, "As a controller: %s.\n", size)
	for _, p := range r.Properties() {
		fmt.Fprintf(w, "%s\t%s\t%s\n", p.Key, p.Answer, p.Reason)
		for i, f := range p.Findings[:min(len(p.Findings), 3)] {
			if i > 0 {
				fmt.Fprintf(w, "\t\t%s\n", f.Reason)
			}
			if f.Scenario != nil && len(f.Scenario.Rows) > 0 {
				lang.Fprintf(w, "\t\t  Inputs: %s\n", r.controller.Summary(*f.Scenario))
			}
			for _, fix := range f.Fixes {
				lang.Fprintf(w, "\t\t  Fix: %s\n", fix.Label)
			}
		}
		if more := len(p.Findings) - 3; more > 0 {
			lang.Fprintf(w, "\t\t%d more are listed with --json.\n", more)
		}
	}
}

type tableReport struct {
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
}

func (r tableReport) print(w io.Writer) {
	for _, row := range append([][]string{r.Header}, r.Rows...) {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
}

func tableCommand() *cobra.Command {
	var kind, out string
	c := netCommand(lang.T("table FILE"), lang.T("Print a controller's table of states, outputs, receptivity or reactions"), func(ctx context.Context, j *job) error {
		write := table.Table.CSV
		if !slices.Contains([]string{"states", "outputs", "receptivity", "reactions"}, kind) {
			return usageError("--of is states, outputs, receptivity or reactions, not %q", kind)
		} else if lower := strings.ToLower(out); strings.HasSuffix(lower, ".tex") {
			write = table.Table.LaTeX
		} else if out != "" && !strings.HasSuffix(lower, ".csv") {
			return usageError("a table is written to a .csv or .tex file, not %s", out)
		}
		c, err := control.Compile(j.net)
		if err != nil {
			return err
		}
		g := logic.Check(ctx, c, j.budget).Graph
		t := map[string]logic.Table{"outputs": g.OutputTable(), "receptivity": g.Receptivity(), "reactions": g.ReactionTable()}[kind]
		if !g.Complete {
			j.warnings = append(j.warnings, lang.T("Not all stable markings are known, so the table is incomplete."))
		}
		if kind == "states" {
			if t, err = g.StateTable(); err != nil && g.Complete {
				return err
			}
		}
		if out != "" {
			if err := writeFile(out, []byte(write(table.Table(t)))); err != nil {
				return err
			}
			return j.emit(filesReport{[]string{out}})
		}
		r := tableReport{[]string{}, make([][]string, t.Rows)}
		for _, heading := range t.Header {
			r.Header = append(r.Header, lang.Show(heading))
		}
		for row := range r.Rows {
			for column := range t.Header {
				r.Rows[row] = append(r.Rows[row], lang.Show(t.Cell(row, column)))
			}
		}
		return j.emit(r)
	})
	c.Flags().StringVar(&kind, "of", "states", lang.T("which table: states, outputs, receptivity or reactions"))
	c.Flags().StringVarP(&out, "output", "o", "", lang.T("write the table to this .csv or .tex `FILE`"))
	return c
}
