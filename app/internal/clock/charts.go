package clock

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/chart"
	"github.com/jeton/jeton/app/internal/chartview"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/simulate/clocked"
)

// charts follow the run: the tokens of some places, and a Gantt chart.
type charts struct {
	p      *player
	places []int
	lanes  []clocked.Lane
	timed  int  // how many of the lanes, which come first, are not immediate
	whole  bool // the whole run, rather than its latest part

	tokens         *chartview.View
	gantt          *chartview.Scrolling
	content, tools fyne.CanvasObject
}

const (
	mostPlaces = 8   // that have a look of their own
	mostLanes  = 100 // that follow the run; CSV has them all
	columns    = 500
)

func newCharts(p *player) *charts {
	c := &charts{p: p, places: firstPlaces(p), lanes: p.run.Lanes()}
	c.lanes = slices.DeleteFunc(c.lanes, c.immediate)
	c.timed = len(c.lanes)
	c.lanes = append(c.lanes, slices.DeleteFunc(p.run.Lanes(), func(lane clocked.Lane) bool { return !c.immediate(lane) })...)

	c.tokens, c.gantt = chartview.New(p.sheet, lang.T("Tokens over time")), chartview.NewScrolling(p.sheet, lang.T("Gantt chart"))
	seek := func(time float64) {
		if p.sheet.Player() == p { // a tab may outlast the player
			p.seekTime(time)
		}
	}
	c.tokens.OnTap, c.gantt.OnTap = seek, seek
	c.tokens.Full = func() *chart.Chart { return c.tokenChart(c.everything()) }
	c.gantt.Full = func() *chart.Chart { return c.ganttChart(c.everything(), len(c.lanes)) }
	c.content = kit.FullRow(0,
		kit.Stretch(c.tokens), kit.Column(0, c.tokens.Button()), kit.Pad(6, 0), kit.Stretch(c.gantt), kit.Column(0, c.gantt.Button()))

	var places, whole *kit.Button
	places = tipped(kit.Chip, lang.T("Places"), "down", lang.T("Choose the places to chart, or click one in the net"), func() { kit.Menu(places, c.placeItems()...) })
	whole = tipped(kit.Chip, lang.T("Whole run"), "", lang.T("Show the whole run, or only its latest part"), func() {
		c.whole = !c.whole
		whole.SetOn(c.whole)
		p.redraw()
	})
	c.tools = kit.Row(4, places, whole)
	return c
}

// immediate reports whether a lane has firings alone, and no bars.
func (c *charts) immediate(lane clocked.Lane) bool {
	if lane.Place {
		return false
	}
	clock := c.p.clocks.Transitions[lane.Node]
	return clock.Duration == nil && clock.Interval == nil && clock.Rate == nil && clock.After == nil
}

// firstPlaces prefers places that start empty, as those mostly hold the work.
func firstPlaces(p *player) (places []int) {
	for _, empty := range []bool{true, false} {
		for i, tokens := range p.net.Initial {
			if len(places) < 2 && empty == (tokens == 0) {
				places = append(places, i)
			}
		}
	}
	return places
}

func (c *charts) add(place int) {
	if !slices.Contains(c.places, place) {
		c.places = append(c.places[max(len(c.places)+1-mostPlaces, 0):], place)
	}
}

// placeItems lists the first places of the net, and any other that is charted.
func (c *charts) placeItems() (items []*fyne.MenuItem) {
	const listed = 16
	for i, place := range c.p.net.Places {
		charted := slices.Contains(c.places, i)
		if i >= listed && !charted {
			continue
		}
		item := fyne.NewMenuItem(scene.Shorten(place.Name, 40), func() {
			if charted {
				c.places = slices.DeleteFunc(c.places, func(other int) bool { return other == i })
			} else {
				c.add(i)
			}
			c.p.redraw()
		})
		item.Checked, items = charted, append(items, item)
	}
	if len(items) < len(c.p.net.Places) || len(items) == 0 {
		items = append(items, &fyne.MenuItem{Label: lang.T("Click a place in the net to add it"), Disabled: true})
	}
	return items
}

// show brings up to date the charts that are in the drawer or in a tab.
func (c *charts) show(inDrawer bool) {
	now, span := c.p.run.Time(), c.p.pace.span()
	v := clocked.View{To: max(now, span), Columns: columns}
	if !c.whole {
		v.From = v.To - span
	}
	if inDrawer || c.tokens.InTab() {
		c.tokens.Set(c.tokenChart(v))
	}
	if inDrawer || c.gantt.InTab() {
		c.gantt.Set(c.ganttChart(v, mostLanes))
	}
}

// everything pauses a leap, so that the run can be read in all its detail.
func (c *charts) everything() clocked.View {
	if c.p.leap != nil {
		c.p.pause()
		c.p.show()
	}
	return clocked.View{To: c.p.run.Time()}
}

func (c *charts) frame(v clocked.View) *chart.Chart {
	result := &chart.Chart{X: chart.Axis{Title: "time", Min: v.From, Max: v.To}}
	if now := c.p.run.Time(); now > 0 && now < v.To {
		result.Cursors = []float64{now}
	}
	return result
}

func (c *charts) tokenChart(v clocked.View) *chart.Chart {
	result := c.frame(v)
	result.Y = chart.Axis{Title: "tokens", Whole: true}
	for _, place := range c.places {
		var points []chart.Point
		samples := c.p.run.Tokens(place, v)
		for i, s := range samples {
			if v.Columns > 0 && i+1 < len(samples) && samples[i+1].Time == s.Time {
				continue // a marking that lasted no time would be a spike; CSV has it
			}
			half := float64(s.High-s.Low) / 2
			points = append(points, chart.Point{X: s.Time, Y: float64(s.Low) + half, Spread: half})
		}
		points = append(points, chart.Point{X: c.p.run.Time(), Y: float64(c.p.state.Marking[place])})
		result.Series = append(result.Series, chart.Series{Name: c.p.net.Places[place].Name, Kind: chart.Steps, Points: points})
	}
	return result
}

var (
	looks     = [...]chart.Look{clocked.Holding: chart.Solid, clocked.Waiting: chart.Hollow, clocked.Interrupted: chart.Broken, clocked.Mixed: chart.Shaded}
	lookNames = [...]string{chart.Solid: "busy", chart.Hollow: "clock runs", chart.Broken: "interrupted", chart.Shaded: "share active", chart.Instant: "fires"}
)

func (c *charts) ganttChart(v clocked.View, most int) *chart.Chart {
	result, lanes, firings := c.frame(v), c.lanes, c.firings(v)
	// Single firings are known only as far back as the log goes. A part of them
	// would look as if there had been none before.
	if log := c.p.run.Log(); len(log) > 0 && log[0].Number > 1 && log[0].Time > v.From && c.timed > 0 {
		lanes, firings = lanes[:c.timed], nil
	}
	result.Looks = map[chart.Look]string{}
	if len(lanes) > most {
		result.Title = lang.T("The first %d of %d lanes", most, len(lanes))
	}
	for _, lane := range lanes[:min(len(lanes), most)] {
		var bars []chart.Bar
		for _, b := range c.p.run.Bars(lane, v) {
			bar := chart.Bar{From: b.From, To: b.To, Look: looks[b.Kind], Share: b.Share}
			if b.Count > 1 {
				bar.Text = strconv.FormatInt(b.Count, 10)
			}
			bars = append(bars, bar)
		}
		// Among merged bars, the firings would be one black block.
		if !lane.Place && (v.Columns == 0 || len(bars) == 0 || len(firings[lane.Node]) < v.Columns/5 && bars[0].Look != chart.Shaded) {
			bars = append(bars, firings[lane.Node]...)
			slices.SortStableFunc(bars, func(a, b chart.Bar) int { return cmp.Compare(a.From, b.From) })
		}
		for _, b := range bars {
			result.Looks[b.Look] = lookNames[b.Look]
		}
		result.Lanes = append(result.Lanes, chart.Lane{Name: lane.Name, Bars: bars})
	}
	return result
}

// firings returns the instants of the log by transition, at most one to a column.
func (c *charts) firings(v clocked.View) map[int][]chart.Bar {
	firings, gap := map[int][]chart.Bar{}, 0.0
	if v.Columns > 0 {
		gap = (v.To - v.From) / float64(v.Columns)
	}
	for _, e := range c.p.run.Log() {
		if e.Kind != clocked.Fired || e.Time < v.From {
			continue
		}
		if bars := firings[e.Node]; len(bars) == 0 || e.Time-bars[len(bars)-1].From >= gap {
			firings[e.Node] = append(bars, chart.Bar{From: e.Time, To: e.Time, Look: chart.Instant})
		}
	}
	return firings
}
