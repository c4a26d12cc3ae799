package shape

import (
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/words"
)

// arcs returns the successors and predecessors of all nodes. The places come first,
// then the transitions.
func (c classifier) arcs(withInhibitors bool) (forward, backward [][]int) {
	places := len(c.net.Places)
	forward, backward = make([][]int, places+len(c.inputs)), make([][]int, places+len(c.inputs))
	join := func(from, to int) {
		forward[from], backward[to] = append(forward[from], to), append(backward[to], from)
	}
	for t := range c.inputs {
		for _, p := range c.inputs[t] {
			join(p, places+t)
		}
		for _, p := range c.outputs[t] {
			join(places+t, p)
		}
		for _, arc := range c.net.Transitions[t].Inhibitors {
			if withInhibitors {
				join(arc.Place, places+t)
			}
		}
	}
	return forward, backward
}

// noPath makes the verdict on two nodes, numbered as by arcs, that no path joins.
func (c classifier) noPath(reason words.Phrase, from, to int) analysis.Verdict {
	var places, transitions []int
	name := func(v int) string {
		if t := v - len(c.net.Places); t >= 0 {
			transitions = append(transitions, t)
			return c.transition(t)
		}
		places = append(places, v)
		return c.place(v)
	}
	first, second := name(from), name(to)
	return no(places, transitions, reason, first, second)
}

// unreached returns a node that start does not lead to, or -1.
func unreached(next [][]int, start int) int {
	if len(next) == 0 {
		return -1
	}
	return slices.Index(reached(len(next), next, start), false)
}

func (c classifier) connected() analysis.Verdict {
	neighbors, backward := c.arcs(true)
	for v := range neighbors {
		neighbors[v] = append(neighbors[v], backward[v]...)
	}
	if v := unreached(neighbors, 0); v >= 0 {
		return c.noPath("No arcs join %s to %s.", 0, v)
	}
	return yes("The net is in one piece.")
}

// between checks that every node lies on a path from first to last.
func (c classifier) between(first, last int, withInhibitors bool, reason words.Text) analysis.Verdict {
	const noWay words.Phrase = "No path leads from %s to %s."
	forward, backward := c.arcs(withInhibitors)
	if v := unreached(forward, first); v >= 0 {
		return c.noPath(noWay, first, v)
	}
	if v := unreached(backward, last); v >= 0 {
		return c.noPath(noWay, v, last)
	}
	return analysis.Verdict{Answer: analysis.Yes, Reason: reason}
}

func (c classifier) stronglyConnected() analysis.Verdict {
	return c.between(0, 0, true, words.Say("A path leads from every node to every other."))
}

// workflow gives a yes the source and the sink as its Places, in that order.
func (c classifier) workflow() analysis.Verdict {
	ends := c.ends()
	switch sources, sinks := ends.SourcePlaces, ends.SinkPlaces; {
	case len(sources) == 0:
		return no(nil, nil, "The net has no source place.")
	case len(sources) > 1:
		return no(sources, nil, "The net has %s: %s.", words.Count(len(sources), "source place"), c.placeList(sources))
	case len(sinks) == 0:
		return no(nil, nil, "The net has no sink place.")
	case len(sinks) > 1:
		return no(sinks, nil, "The net has %s: %s.", words.Count(len(sinks), "sink place"), c.placeList(sinks))
	}
	source, sink := ends.SourcePlaces[0], ends.SinkPlaces[0]
	if source == sink {
		return no([]int{source}, nil, "%s is both the source and the sink.", c.place(source))
	}
	v := c.between(source, sink, false, words.Say("Every node is on a path from %s to %s.", c.place(source), c.place(sink)))
	if v.Answer == analysis.Yes {
		v.Places = []int{source, sink}
	}
	return v
}
