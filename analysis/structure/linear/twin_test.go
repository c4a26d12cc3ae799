package linear

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/modeltest"
)

// This file holds the slow, obvious twins. They share no code with the package.

var (
	plain = modeltest.Shape{Places: 6, Transitions: 6, Tokens: 2, Weight: 3}
	rich  = modeltest.Shape{Places: 5, Transitions: 5, Tokens: 2, Weight: 2, Reads: true, Inhibitors: true, Capacities: true, Priorities: true}
	tight = modeltest.Shape{Places: 6, Transitions: 7, Tokens: 2, Weight: 2, Reads: true, Inhibitors: true, Capacities: true, Priorities: true, Conservative: true}
)

var noBudget analysis.Budget

// dense returns C with one row for each node of a side.
func dense(n *flat.Net, side Side) [][]int64 {
	rows, columns := len(n.Places), len(n.Transitions)
	if side == Transitions {
		rows, columns = columns, rows
	}
	c := make([][]int64, rows)
	for i := range c {
		c[i] = make([]int64, columns)
	}
	for t, transition := range n.Transitions {
		for _, e := range transition.Effects {
			if side == Places {
				c[e.Place][t] = e.Delta
			} else {
				c[t][e.Place] = e.Delta
			}
		}
	}
	return c
}

// signs returns the signs of v·C for places, and of C·v for transitions.
func signs(n *flat.Net, side Side, v analysis.Vector) []int {
	c := dense(n, side)
	result := make([]int, len(c[0]))
	for j := range result {
		sum := new(big.Int)
		for _, term := range v {
			sum.Add(sum, new(big.Int).Mul(term.Value, big.NewInt(c[term.Node][j])))
		}
		result[j] = sum.Sign()
	}
	return result
}

func isFlow(n *flat.Net, side Side, v analysis.Vector) bool {
	s := signs(n, side, v)
	return slices.Min(s) == 0 && slices.Max(s) == 0
}

func positive(v analysis.Vector) bool {
	return !slices.ContainsFunc(v, func(t analysis.Term) bool { return t.Value.Sign() <= 0 })
}

// farkas returns the minimal semiflows as sorted text, by the textbook algorithm.
func farkas(c [][]int64) []string {
	width := len(c[0])
	var rows [][]int64
	for i, row := range c {
		rows = append(rows, append(slices.Clone(row), make([]int64, len(c))...))
		rows[i][width+i] = 1
	}
	within := func(a, b []int64) bool {
		for i := width; i < len(a); i++ {
			if a[i] != 0 && b[i] == 0 {
				return false
			}
		}
		return true
	}
	for j := range width {
		var next [][]int64
		for _, a := range rows {
			if a[j] == 0 {
				next = append(next, a)
			}
			for _, b := range rows {
				if a[j] > 0 && b[j] < 0 {
					sum, g := make([]int64, len(a)), new(big.Int)
					for i := range sum {
						sum[i] = a[j]*b[i] - b[j]*a[i]
						g.GCD(nil, nil, g, big.NewInt(sum[i]))
					}
					for i := range sum {
						sum[i] /= g.Int64()
					}
					next = append(next, sum)
				}
			}
		}
		rows = nil
		for _, a := range next {
			if !slices.ContainsFunc(next, func(b []int64) bool { return within(b, a) && !within(a, b) }) &&
				!slices.ContainsFunc(rows, func(b []int64) bool { return within(b, a) }) {
				rows = append(rows, a)
			}
		}
	}
	var result []string
	for _, row := range rows {
		result = append(result, fmt.Sprint(row[width:]))
	}
	slices.Sort(result)
	return result
}

func texts(vectors []analysis.Vector, nodes int) []string {
	var result []string
	for _, v := range vectors {
		row := make([]int64, nodes)
		for _, term := range v {
			row[term.Node] = term.Value.Int64()
		}
		result = append(result, fmt.Sprint(row))
	}
	slices.Sort(result)
	return result
}

// reachable returns the first few hundred markings, and whether they are all.
func reachable(n *flat.Net) (markings []flat.Marking, all bool) {
	markings = []flat.Marking{n.Initial}
	seen := map[string]bool{fmt.Sprint(n.Initial): true}
	for i := 0; i < len(markings); i++ {
		if len(markings) > 200 {
			return markings, false
		}
		for _, t := range n.AppendEnabled(nil, markings[i]) {
			m := slices.Clone(markings[i])
			if n.Fire(m, t) == nil && !seen[fmt.Sprint(m)] {
				seen[fmt.Sprint(m)], markings = true, append(markings, m)
			}
		}
	}
	return markings, true
}

// play returns the marking after a sequence, or nil if it cannot fire.
func play(n *flat.Net, from flat.Marking, sequence []int) flat.Marking {
	m := slices.Clone(from)
	for _, t := range sequence {
		if !n.Enabled(m, t) || n.Fire(m, t) != nil {
			return nil
		}
	}
	return m
}
