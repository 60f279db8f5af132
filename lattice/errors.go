package lattice

import (
	"errors"
	"fmt"

	"github.com/komlos-ilp/komlos/internal/enumerate"
)

var (
	// ErrInvalid reports an empty or ragged matrix, a nil entry, mismatched sizes,
	// or an argument or option outside its range.
	ErrInvalid = errors.New("lattice: invalid input")
	// ErrSingular reports that the matrix of a body has determinant 0, or that a
	// lattice has no non-zero vector.
	ErrSingular = errors.New("lattice: singular input")
)

// publicError makes an error of package enumerate wrap ErrSingular where it should.
func publicError(err error) error {
	if errors.As(err, new(enumerate.SingularError)) {
		return fmt.Errorf("%w: %w", ErrSingular, err)
	}
	return err
}
