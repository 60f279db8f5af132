package mip_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/komlos-ilp/komlos/ilp"
	"github.com/komlos-ilp/komlos/ilp/modelfile"
	"github.com/komlos-ilp/komlos/ilp/proof"
	"github.com/komlos-ilp/komlos/internal/testkit/instances"
)

// BenchmarkProof solves each outside instance and writes its proof, within a minute. It
// also reports the size of the proof and the time to check it.
func BenchmarkProof(b *testing.B) {
	for _, folder := range []string{"suite/generated", "suite/public", "targets/everyday", "targets/miplib"} {
		for _, instance := range instances.List(b, folder) {
			b.Run(filepath.Base(folder)+"/"+instance.Name, func(b *testing.B) {
				for range b.N {
					measureProof(b, instance.Path)
				}
			})
		}
	}
}

func measureProof(b *testing.B, path string) {
	b.StopTimer()
	read, readErr := modelfile.ReadMixedFile(path)
	file, err := os.Create(filepath.Join(b.TempDir(), "proof.vipr"))
	if err = errors.Join(readErr, err); err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	b.StartTimer()
	_, err = read.Model.Solve(ctx, ilp.WithProof(file))
	if b.StopTimer(); errors.Is(err, context.DeadlineExceeded) || errors.Is(err, ilp.ErrTooLarge) {
		b.Skip(err)
	}
	info, statErr := file.Stat()
	_, seekErr := file.Seek(0, 0)
	m, modelErr := read.Model.ProofModel()
	start := time.Now()
	_, checkErr := proof.Check(context.Background(), file, m)
	if err = errors.Join(err, statErr, seekErr, modelErr, checkErr); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(time.Since(start).Seconds(), "check-s")
	b.ReportMetric(float64(info.Size())/1e6, "MB")
}
