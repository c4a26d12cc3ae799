//lang:fixed these are nets in the .jeton syntax

// Package family writes well-known nets of any size as .jeton text, for tests and benchmarks.
package family

import (
	"fmt"
	"strings"
)

// Kanban is Ciardo and Tilgner's line of four cells, with n cards each.
func Kanban(n int) string {
	var b strings.Builder
	for cell := 1; cell <= 4; cell++ {
		fmt.Fprintf(&b, `place Cards%[1]d = %[2]d
transition pass%[1]d: Work%[1]d -> Out%[1]d
transition fail%[1]d: Work%[1]d -> Back%[1]d
transition redo%[1]d: Back%[1]d -> Work%[1]d
`, cell, n)
	}
	return b.String() + `transition enter: Cards1 -> Work1
transition fork: Out1 + Cards2 + Cards3 -> Cards1 + Work2 + Work3
transition join: Out2 + Out3 + Cards4 -> Cards2 + Cards3 + Work4
transition leave: Out4 -> Cards4
`
}

// FMS is Ciardo and Trivedi's flexible manufacturing system, with n pallets for each
// of three kinds of part.
func FMS(n int) string {
	return fmt.Sprintf(`place Raw1 = %[1]d
place Raw2 = %[1]d
place Raw3 = %[1]d
place Machine1 = 3
place Machine2 = 1
place Machine3 = 2
transition load1: Raw1 -> Wait1
transition start1: Wait1 + Machine1 -> Busy1
transition end1: Busy1 -> Machine1 + Done1
transition finish1: Done1 -> Ship1
transition keep1: Done1 -> Half1
transition ship1: Ship1 -> Raw1
transition load2: Raw2 -> Wait2
transition start2: Wait2 + Machine2 -> Busy2
transition end2: Busy2 -> Machine2 + Done2
transition finish2: Done2 -> Ship2
transition keep2: Done2 -> Half2
transition ship2: Ship2 -> Raw2
transition pair: Half1 + Half2 -> Pair
transition load12: Pair -> Wait12
transition start12: Wait12 + Machine3 -> Busy12
transition end12: Busy12 -> Machine3 + Ship12
transition ship12: Ship12 -> Raw1 + Raw2
transition load3: Raw3 -> Wait3
transition work3: Wait3 + ?Machine2 -> Ship3
transition ship3: Ship3 -> Raw3
`, n)
}

// SwimmingPool has n bathers, who share half as many cabins and three quarters as many bags.
func SwimmingPool(n int) string {
	return fmt.Sprintf(`place Out = %d
place Cabins = %d
place Bags = %d
transition enter: Out -> Entered
transition cabin: Entered + Cabins -> WaitBag
transition bag: WaitBag + Bags -> Undress
transition swim: Undress -> InBath + Cabins
transition back: InBath + Cabins -> Dress
transition dressed: Dress -> Dressed + Bags
transition leave: Dressed -> Out + Cabins
`, n, n/2, n*3/4)
}

// Philosophers seats n, who take their forks one at a time in either order. It has 3^n markings.
func Philosophers(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "place Think%[1]d = 1\nplace Fork%[1]d = 1\n", i)
	}
	for i := range n {
		fmt.Fprintf(&b, `transition left%[1]d: Think%[1]d + Fork%[1]d -> Left%[1]d
transition right%[1]d: Think%[1]d + Fork%[2]d -> Right%[1]d
transition thenRight%[1]d: Left%[1]d + Fork%[2]d -> Eat%[1]d
transition thenLeft%[1]d: Right%[1]d + Fork%[1]d -> Eat%[1]d
transition rest%[1]d: Eat%[1]d -> Think%[1]d + Fork%[1]d + Fork%[2]d
`, i, (i+1)%n)
	}
	return b.String()
}

// SharedMemory has n processors, which reach each other's memories over one bus.
func SharedMemory(n int) string {
	var b strings.Builder
	b.WriteString("place Bus = 1\n")
	for i := range n {
		fmt.Fprintf(&b, "place Active%[1]d = 1\nplace Memory%[1]d = 1\n", i)
	}
	for i := range n {
		fmt.Fprintf(&b, "transition own%[1]d: Active%[1]d -> Own%[1]d\ntransition ask%[1]d: Active%[1]d -> Queue%[1]d\n", i)
		fmt.Fprintf(&b, "transition done%[1]d: Own%[1]d + ?Memory%[1]d -> Active%[1]d\n", i)
		for j := range n {
			if i != j {
				fmt.Fprintf(&b, `transition begin%[1]d_%[2]d: Queue%[1]d + Bus + Memory%[2]d -> Far%[1]d_%[2]d
transition end%[1]d_%[2]d: Far%[1]d_%[2]d -> Active%[1]d + Bus + Memory%[2]d
`, i, j)
			}
		}
	}
	return b.String()
}
