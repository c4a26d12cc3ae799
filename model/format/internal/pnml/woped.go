package pnml

import "slices"

// gatherSubprocess lists the net that WoPeD nests in the page of a transition. The
// places around that transition stand in it again, under the same ids.
func (d *document) gatherSubprocess(page, net *element, number int, labels bool) error {
	outer := d.byID[page.Attribute("id")]
	if page.Name != "page" || outer == nil || outer.isPlace {
		return net.Errorf("this <net> stands in another, and is the subprocess of none of its transitions")
	}
	outer.refined, d.nesting = true, d.nesting+1
	defer func() { d.nesting-- }()
	d.Warn("Subprocesses are drawn below the net, in place of their transitions.")
	return d.gather(net, number, labels)
}

// dropRefined leaves out the transitions that subprocesses replace, with their arcs.
func (d *document) dropRefined() {
	d.nodes = slices.DeleteFunc(d.nodes, func(n *node) bool { return n.refined })
	d.arcs = slices.DeleteFunc(d.arcs, func(a *arc) bool { return a.transition.refined })
}
