package hnf

import (
	"context"
	"fmt"

	"github.com/komlos-ilp/komlos/internal/option"
)

// An Option adjusts one call. A nil Option or a value out of range is [ErrInvalid].
type Option func(*settings)

type settings struct {
	option.Common
	workers int
}

func (s *settings) Check() error {
	if s.workers < 1 {
		return fmt.Errorf("the number of workers is %d, not positive", s.workers)
	}
	return nil
}

// WithContext makes the call stop and return ctx.Err() once ctx ends.
func WithContext(ctx context.Context) Option { return func(s *settings) { s.Ctx = ctx } }

// WithWorkers sets how many goroutines the call may keep busy. It must be
// positive, and does not affect the result. The default is GOMAXPROCS.
func WithWorkers(n int) Option { return func(s *settings) { s.workers = n } }
