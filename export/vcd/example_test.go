package vcd_test

import (
	"fmt"
	"math/big"

	"github.com/jeton/jeton/export/vcd"
	"github.com/jeton/jeton/simulate/control"
)

func ExampleEncode() {
	light := control.Wave{Name: "Light", Kind: control.OutputWave, Changes: []control.Change{
		{Time: big.NewRat(0, 1), Value: 0}, {Time: big.NewRat(3, 2), Value: 1},
	}}
	fmt.Printf("%s", vcd.Encode("lamp", []control.Wave{light}, big.NewRat(2, 1)))
	// Output:
	// $version Jeton $end
	// $timescale 1 ms $end
	// $scope module lamp $end
	// $scope module outputs $end
	// $var wire 1 a Light $end
	// $upscope $end
	// $upscope $end
	// $enddefinitions $end
	// #0
	// 0a
	// #1500
	// 1a
	// #2000
}
