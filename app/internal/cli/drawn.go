package cli

// unfoldedPlaces returns, for each colored place of the user's net, its places in j.net.
func (j *job) unfoldedPlaces() map[string][]int {
	groups := map[string][]int{}
	if j.net.Source == nil {
		return groups
	}
	whole, _, _ := j.drawn.Flatten() // it was flattened before it was unfolded
	for p, place := range j.net.Places {
		if source, _ := whole.Node(j.net.Source[place.Origin]); source.Name != place.Name {
			groups[source.Name] = append(groups[source.Name], p)
		}
	}
	return groups
}

// addTotals gives each colored node the sum of the figures of its colors or bindings.
func (j *job) addTotals(tokens, throughput map[string]*float64) {
	add := func(figures map[string]*float64, name string, parts []string) {
		total := 0.0
		for _, part := range parts {
			if figures[part] == nil {
				return
			}
			total += *figures[part]
		}
		if len(figures) > 0 {
			figures[name] = &total
		}
	}
	for name, places := range j.unfoldedPlaces() {
		add(tokens, name, j.net.PlaceNames(places))
	}
	for _, family := range j.net.Families {
		add(throughput, family.Name, j.net.TransitionNames(family.Members))
	}
}
