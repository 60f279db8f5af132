//go:build !amd64 || purego

package kernel

func dot52(a, b []uint64) (hi, lo uint64) { return dotGo(a, b) }
