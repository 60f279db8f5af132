// Ellipsoid fits the smallest ellipse round some readings of two sensors, and
// uses it to tell ordinary readings from unusual ones.
package main

import (
	"fmt"
	"log"
	"math/big"

	"github.com/komlos-ilp/komlos/precond"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// reading returns a point from tenths of a degree and tenths of a volt.
func reading(temperature, voltage int64) []*big.Rat {
	return []*big.Rat{big.NewRat(temperature, 10), big.NewRat(voltage, 10)}
}

func run() error {
	ordinary := [][]*big.Rat{
		reading(180, 110), reading(195, 118), reading(210, 115), reading(220, 122),
		reading(235, 129), reading(250, 126), reading(270, 135),
	}
	e, err := precond.NewEllipsoid(ordinary, big.NewRat(1, 1e12))
	if err != nil {
		return err
	}
	fmt.Println("centre:", format(e.Centre()))
	area, err := e.Volume(53)
	if err != nil {
		return err
	}
	fmt.Printf("area: %.2f °C·V\n", area)
	for j, weight := range e.Weights() {
		if weight.Cmp(big.NewRat(1, 1000)) > 0 {
			fmt.Println("on the boundary:", format(ordinary[j]))
		}
	}
	for _, p := range [][]*big.Rat{reading(240, 127), reading(190, 130)} {
		inside, err := e.Contains(p)
		if err != nil {
			return err
		}
		fmt.Printf("%s is ordinary: %v\n", format(p), inside)
	}
	return nil
}

func format(p []*big.Rat) string { return p[0].FloatString(1) + " °C, " + p[1].FloatString(1) + " V" }
