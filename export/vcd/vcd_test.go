package vcd

import (
	"math/big"
	"testing"

	"github.com/jeton/jeton/simulate/control"
)

func TestADumpHasSafeNamesAndExactTimes(t *testing.T) {
	at := func(tenths, value int64) control.Change {
		return control.Change{Time: big.NewRat(tenths, 10), Value: value}
	}
	got := string(Encode("2 $end", []control.Wave{
		{Name: "arrêt", Kind: control.InputWave, Changes: []control.Change{at(0, 0), at(15, 1)}},
		{Name: "arret", Kind: control.InputWave, Changes: []control.Change{at(0, 1)}},
		{Name: "E", Kind: control.EventWave, Changes: []control.Change{at(15, 1)}},
		{Name: "Stock", Kind: control.PlaceWave, Changes: []control.Change{at(0, 5), at(10, 0)}},
	}, big.NewRat(2, 1)))
	const want = `$version Jeton $end
$timescale 1 ms $end
$scope module _2__end $end
$scope module inputs $end
$var wire 1 a arret $end
$var wire 1 b arret_2 $end
$upscope $end
$scope module events $end
$var event 1 c E $end
$upscope $end
$scope module places $end
$var wire 3 d Stock $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
0a
1b
b101 d
#1000
b0 d
#1500
1a
1c
#2000
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
