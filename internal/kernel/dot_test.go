package kernel

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestDot52AndItsTwinMatchTheDefinition(t *testing.T) {
	const largest = 1<<52 - 1
	rng := rand.New(rand.NewPCG(3, 9))
	lengths := []int{4095, 4096, 4097, 8200}
	for n := range 70 {
		lengths = append(lengths, n)
	}
	// The second kind has the largest high halves, and the third the largest low ones.
	for kind, draw := range []func() (a, b uint64){
		func() (a, b uint64) { return rng.Uint64N(largest), rng.Uint64N(largest) },
		func() (a, b uint64) { return largest, largest },
		func() (a, b uint64) { return largest, 1 },
	} {
		for _, n := range lengths {
			a, b, want := make([]uint64, n+8), make([]uint64, n+8), new(big.Int)
			for i := range a {
				if a[i], b[i] = draw(); i < n {
					want.Add(want, new(big.Int).Mul(big.NewInt(int64(a[i])), big.NewInt(int64(b[i]))))
				}
			}
			for name, dot := range map[string]func(a, b []uint64) (hi, lo uint64){"Dot52": Dot52, "dotGo": dotGo} {
				hi, lo := dot(a[:n], b)
				got := new(big.Int).SetUint64(hi)
				if got.Lsh(got, 64).Add(got, new(big.Int).SetUint64(lo)); got.Cmp(want) != 0 {
					t.Fatalf("%s, kind %d, length %d: %v, want %v", name, kind, n, got, want)
				}
			}
		}
	}
}
