package main

import (
	"math/big"
	"strconv"
)

// The text output is for people, who cannot tell the size of a long fraction.
const (
	shortFraction = 5  // characters of a p/q, without its sign, that needs no decimal beside it
	longFraction  = 40 // characters of one that is still worth showing
	roundedDigits = 12
)

// readable prints v as a decimal if that is exact, and as p/q if that is short.
// Otherwise it prints ~ and a rounded decimal, and then p/q unless that is very long.
func readable(v *big.Rat) string {
	text, isExact := shortForm(v)
	if !isExact && len(fraction(v)) <= longFraction {
		return text + " (" + fraction(v) + ")"
	}
	return text
}

// fraction is v.RatString, but quicker for the small integers that fill a long list.
func fraction(v *big.Rat) string {
	if v.IsInt() && v.Num().IsInt64() {
		return strconv.FormatInt(v.Num().Int64(), 10)
	}
	return v.RatString()
}

// brief is readable without the fraction after a rounded decimal.
func brief(v *big.Rat) string {
	text, _ := shortForm(v)
	return text
}

func shortForm(v *big.Rat) (text string, isExact bool) {
	if v.IsInt() {
		return fraction(v), true
	}
	if places, isDecimal := v.FloatPrec(); isDecimal {
		return v.FloatString(places), true
	}
	if len(new(big.Rat).Abs(v).String()) <= shortFraction {
		return v.String(), true
	}
	return "~" + new(big.Float).SetPrec(128).SetRat(v).Text('g', roundedDigits), false
}
