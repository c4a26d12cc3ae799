package mdd

// Union returns the vectors in a or b.
func (f *Forest) Union(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	if a == Empty || a == b {
		return b
	}
	return f.union(a, b)
}

func (f *Forest) union(a, b Node) Node {
	if n, ok := f.Recall(union, a, b); ok {
		return n
	}
	x, y, begin := f.Edges(a), f.Edges(b), f.Begin()
	f.Spend(4 + (len(x)+len(y))/2)
	if len(x) > 3 && len(y) > 3 && f.Large() {
		f.warmUnion(x, y)
	}
	var lastX, lastY, last Node // neighbors often have the same child
	inA, inB := true, true      // whether the result lies within each
	for len(x) > 0 && len(y) > 0 {
		e := x[0]
		switch other := y[0]; {
		case e.Value < other.Value:
			x, inB = x[1:], false
		case e.Value > other.Value:
			e, y, inA = other, y[1:], false
		default:
			if e.Child != other.Child {
				if e.Child != lastX || other.Child != lastY {
					lastX, lastY, last = e.Child, other.Child, f.union(min(e.Child, other.Child), max(e.Child, other.Child))
				}
				e.Child = last
				inA, inB = inA && e.Child == x[0].Child, inB && e.Child == other.Child
			}
			x, y = x[1:], y[1:]
		}
		f.stack = append(f.stack, e)
	}
	result := a
	switch {
	case inA && len(y) == 0:
	case inB && len(x) == 0:
		result = b
	default:
		f.stack = append(append(f.stack, x...), y...)
		result = f.End(begin)
	}
	f.stack = f.stack[:begin]
	return f.Remember(union, a, b, result)
}

func (f *Forest) warmUnion(x, y []Edge) {
	for len(x) > 0 && len(y) > 0 {
		switch a, b := x[0], y[0]; {
		case a.Value < b.Value:
			x = x[1:]
		case a.Value > b.Value:
			y = y[1:]
		default:
			if x, y = x[1:], y[1:]; a.Child != b.Child {
				f.Warm(union, min(a.Child, b.Child), max(a.Child, b.Child))
			}
		}
	}
}

// Intersection returns the vectors in both a and b.
func (f *Forest) Intersection(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	if a == Empty || a == b {
		return a
	}
	return f.narrow(intersection, a, b)
}

// Difference returns the vectors in a but not in b.
func (f *Forest) Difference(a, b Node) Node {
	switch {
	case a == Empty || a == b:
		return Empty
	case b == Empty:
		return a
	}
	return f.narrow(difference, a, b)
}

func (f *Forest) narrow(op Op, a, b Node) Node {
	if n, ok := f.Recall(op, a, b); ok {
		return n
	}
	x, y, begin := f.Edges(a), f.Edges(b), f.Begin()
	f.Spend(4 + (len(x)+len(y))/2)
	for _, e := range x {
		for len(y) > 0 && y[0].Value < e.Value {
			y = y[1:]
		}
		other := Empty
		if len(y) > 0 && y[0].Value == e.Value {
			other = y[0].Child
		}
		if op == intersection {
			f.Add(e.Value, f.Intersection(e.Child, other))
		} else {
			f.Add(e.Value, f.Difference(e.Child, other))
		}
	}
	return f.Remember(op, a, b, f.End(begin))
}

// Single returns the set of one vector, which is given from the lowest level up.
func (f *Forest) Single(vector []uint32) Node {
	n := One
	for _, value := range vector {
		begin := f.Begin()
		f.Add(value, n)
		n = f.End(begin)
	}
	return n
}

// Has reports whether n holds a vector, which is given from the lowest level up.
func (f *Forest) Has(n Node, vector []uint32) bool {
	for i := len(vector) - 1; i >= 0 && n != Empty; i-- {
		n = f.Child(n, vector[i])
	}
	return n != Empty
}
