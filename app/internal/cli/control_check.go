package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/jeton/jeton/analysis"
	checks "github.com/jeton/jeton/analysis/control"
	"github.com/jeton/jeton/app/internal/lang"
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
	*checks.Report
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
	return &controllerReport{nil, c, j.unfoldedPlaces(), checks.Check(ctx, c, j.budget)}
}

// holds reports whether the property with a key such as controller.settles was shown to hold, and whether
// there is such a property.
func (r *controllerReport) holds(key string) (holds, known bool) {
	report := new(checks.Report)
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
	Reason      words.Text `json:"reason"`
	Places      []string   `json:"places"`
	Transitions []string   `json:"transitions"`
	// Scenario has the rows of a CSV file for run, and is null if no run shows the finding.
	Scenario []map[string]json.RawMessage `json:"scenario"`
	Repeat   int                          `json:"repeat,omitempty"`
	Fixes    []words.Text                 `json:"fixes"`
}

func newControllerVerdict(c *control.Controller, v checks.Verdict) controllerVerdict {
	result := controllerVerdict{newVerdict(c.Net, v.Verdict), []controllerFinding{}}
	for _, f := range v.Findings {
		finding := controllerFinding{f.Reason, c.Net.PlaceNames(f.Places), c.Net.TransitionNames(f.Transitions), nil, f.Repeat, []words.Text{}}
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
		return json.Marshal(map[string]string{"error": r.problem.Error()}) //lang:fixed JSON is English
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
	const mostFindings = 3
	if fmt.Fprintln(w); r.problem != nil {
		lang.Fprintf(w, "The controller cannot run: %s.\n", r.problem)
		return
	}
	size := words.Say("not all stable markings are known")
	if r.Graph.Complete {
		size = words.Join(", ", words.Count(len(r.Graph.States), "stable marking"), words.Count(len(r.Graph.Reactions), "reaction"))
	}
	lang.Fprintf(w, "As a controller: %s.\n", size)
	for _, p := range r.Properties() {
		newVerdict(r.controller.Net, p.Verdict.Verdict).row(w, words.Say(p.Name))
		for i, f := range p.Findings[:min(len(p.Findings), mostFindings)] {
			if i > 0 {
				fmt.Fprintf(w, "\t\t%s\n", lang.Show(f.Reason))
			}
			if f.Scenario != nil && len(f.Scenario.Rows) > 0 {
				fmt.Fprintf(w, "\t\t  %s\n", lang.T("Inputs: %s", r.controller.Summary(*f.Scenario)))
			}
			for _, fix := range f.Fixes {
				fmt.Fprintf(w, "\t\t  %s\n", lang.T("Fix: %s", fix.Label))
			}
		}
		if len(p.Findings) > mostFindings {
			fmt.Fprintf(w, "\t\t%s\n", lang.T("With --json, all %d cases are listed.", len(p.Findings)))
		}
	}
}
