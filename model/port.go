package model

import (
	"slices"

	"github.com/jeton/jeton/model/expr"
	"github.com/jeton/jeton/model/words"
)

// Sockets returns, for each port in the body of a box that is a transition, the place
// of n that it is. A port goes to the place that the box binds it to, or else to the
// place of its own name, or else to the only place left that the box takes from or
// gives to as the port does. Every place with an arc to the box needs a port.
func (n *Net) Sockets(box ID, body *Net) (map[ID]ID, error) {
	node, _ := n.Node(box)
	ways := map[ID]Port{}
	var around []ID
	for a := range n.ArcsOf(box) {
		if ways[a.Place] == "" {
			around = append(around, a.Place)
		}
		ways[a.Place] = ways[a.Place].with(a.Kind)
	}
	for _, a := range node.Box.Bind {
		if port, _ := Get[Place](body, body.places[a.Name]); port.Port == "" {
			return nil, words.Errorf("it binds %s, but its subnet has no such port", expr.Quote(a.Name))
		}
		if socket := n.places[a.Value.Name]; socket != 0 && ways[socket] == "" {
			return nil, words.Errorf("its port %s is bound to %s, which has no arc with the box", expr.Quote(a.Name), a.Value)
		}
	}
	sockets, bound := map[ID]ID{}, map[ID]bool{}
	var loose []Place
	for p := range All[Place](body) {
		if p.Port == "" {
			continue
		}
		socket := n.places[p.Name]
		if i := slices.IndexFunc(node.Box.Bind, func(a Argument) bool { return a.Name == p.Name }); i >= 0 && ways[n.places[node.Box.Bind[i].Value.Name]] != "" {
			socket = n.places[node.Box.Bind[i].Value.Name]
		}
		if ways[socket] == "" {
			loose = append(loose, p)
		} else {
			sockets[p.ID], bound[socket] = socket, true
		}
	}
	for _, p := range loose {
		fitting := slices.DeleteFunc(slices.Clone(around), func(id ID) bool { return bound[id] || ways[id] != p.Port })
		rivals := slices.DeleteFunc(slices.Clone(loose), func(other Place) bool { return other.Port != p.Port })
		switch name := expr.Quote(p.Name); {
		case len(fitting) == 0:
			return nil, words.Errorf("its port %s (%s) has no place: draw an arc between the box and one", name, p.Port)
		case len(fitting) > 1 || len(rivals) > 1:
			return nil, words.Errorf("several places could be its port %s: say which with bind", name)
		}
		sockets[p.ID], bound[fitting[0]] = fitting[0], true
	}
	if i := slices.IndexFunc(around, func(id ID) bool { return !bound[id] }); i >= 0 {
		return nil, words.Errorf("it has an arc with %s, but no port for it", n.Describe(around[i]))
	}
	return sockets, nil
}

// with returns the way of a port that an arc of this kind uses too.
func (p Port) with(kind ArcKind) Port {
	way := InPort
	if kind == Gives {
		way = OutPort
	}
	if p != "" && p != way {
		return BothPort
	}
	return way
}

// ends returns the entry and the exit of a body that refines a place or is called.
func (n *Net) ends() (entry, exit ID, err error) {
	entries, exits := 0, 0
	for p := range All[Place](n) {
		if p.Port == InPort || p.Port == BothPort {
			entry, entries = p.ID, entries+1
		}
		if p.Port == OutPort || p.Port == BothPort {
			exit, exits = p.ID, exits+1
		}
	}
	if entries != 1 || exits != 1 {
		err = words.Errorf("its subnet needs exactly one port in and one port out")
	}
	return entry, exit, err
}

// instantiate returns the body with the arguments of a box of n as its constants.
func (n *Net) instantiate(b Box, body *Net) (*Net, error) {
	if b.With == nil {
		return body, nil
	}
	return body.Edit(func(e *Edit) error {
		for _, a := range b.With {
			v, err := n.Value(a.Value)
			if err != nil {
				return err
			}
			if !e.SetConstant(a.Name, expr.Rat(v)) {
				return words.Errorf("its subnet has no constant named %s", expr.Quote(a.Name))
			}
		}
		return nil
	})
}
