package dp

import (
	"context"
	"math/big"
	"slices"

	"github.com/komlos-ilp/komlos/discrepancy"
	"github.com/komlos-ilp/komlos/ilp/internal/engine/internal/dpsystem"
	"github.com/komlos-ilp/komlos/internal/exact"
	"github.com/komlos-ilp/komlos/internal/fault"
	"github.com/komlos-ilp/komlos/lattice"
)

const (
	// precision is the number of binary places in a length. Radii and centres
	// are integers in units of 2^−precision.
	precision = 28
	// maxExtent keeps sums of a few coordinates within int32.
	maxExtent = 1 << 28
	// maxKey keeps sums of a few keys within int64.
	maxKey = 1 << 61
)

var (
	errSingular   = fault.Internal("the preconditioner is singular")
	errLongColumn = fault.Internal("a preconditioned column is longer than 1")
)

// geometry is the coordinate system of the tables and the radii of the
// recursion. Coordinates refer to a basis of ℤᵏ that is LLL-reduced in the norm
// ‖B⁻¹u‖₂ of the preconditioner B.
//
// Axis 0 is the first and about the shortest basis vector, so a window is
// longest along it. A row is a line along that axis. The other coordinates
// identify the row, and a linear map packs them into one integer, its key.
type geometry struct {
	basis         exact.Matrix // rows are the basis vectors
	toCoordinates exact.Matrix // takes a vector to its coordinates
	// In coordinates, B is edges/edgeDen and B⁻¹ is inverse/inverseDen.
	edges, inverse      exact.Matrix
	edgeDen, inverseDen exact.Int
	columns             exact.Matrix // the system's columns, in coordinates

	splitRadius int64 // 2η, which bounds the difference between the halves of a state
	baseRadius  int64 // R, the radius of the base window

	extent []int64 // bounds each coordinate's absolute value in every window
	stride []int64 // the key's coefficients; stride[0] is 0
	boxLayout
}

// newGeometry scales the proved radii by the given percentage. It returns
// dpsystem.ErrUnaddressable as it is if the coordinates or keys would overflow.
func newGeometry(s *dpsystem.System, percent int64) (*geometry, error) {
	g, err := reduceBasis(s.Run().Context(), s.B)
	if err != nil {
		return nil, s.Unexpected(err)
	}
	k := int64(len(s.Target))
	g.columns = make(exact.Matrix, len(s.Columns))
	for j, column := range s.Columns {
		if err := s.Spend(10 * k * k); err != nil {
			return nil, err
		}
		g.columns[j] = g.toCoordinates.Apply(column)
	}
	if err := g.setRadii(s.Run().Context()); err != nil {
		return nil, s.Unexpected(err)
	}
	if !g.setKeys() {
		return nil, dpsystem.ErrUnaddressable
	}
	g.boxLayout = newBoxLayout(g)
	g.splitRadius, g.baseRadius = g.splitRadius*percent/fullWidth, g.baseRadius*percent/fullWidth
	return g, nil
}

// reduceBasis reduces the unit vectors in the norm ‖B⁻¹u‖₂.
func reduceBasis(ctx context.Context, b [][]*big.Rat) (*geometry, error) {
	scaled, den, err := exact.ClearDenominatorsContext(ctx, b)
	if err != nil {
		return nil, err
	}
	adjugate, det, err := scaled.Inverse(ctx)
	if err != nil {
		return nil, err
	}
	if det.IsZero() {
		return nil, errSingular
	}
	reduction, err := lattice.LLL(adjugate.Transpose().Big(), lattice.WithContext(ctx))
	if err != nil {
		return nil, err
	}
	g := &geometry{basis: exact.MatrixOf(reduction.Transform()), inverse: exact.MatrixOf(reduction.Basis()).Transpose(), edgeDen: den}
	if g.toCoordinates, _, err = g.basis.Transpose().Inverse(ctx); err != nil {
		return nil, err
	}
	g.edges = g.toCoordinates.Mul(scaled)
	// Lowest terms keep the images of the columns short.
	common := det
	for _, row := range g.inverse {
		common = exact.GCD(common, row.GCD().Mul(den))
	}
	for _, row := range g.inverse {
		for j, a := range row {
			row[j] = a.Mul(den).FloorDiv(common)
		}
	}
	g.inverseDen = det.FloorDiv(common)
	return g, nil
}

// setRadii takes η² from discrepancy.Bound of the preconditioned columns, and
// R² = 4η² + L² for the length L of a longest one.
func (g *geometry) setRadii(ctx context.Context) error {
	images, err := g.longestImages(ctx)
	if err != nil {
		return err
	}
	one := g.inverseDen.Mul(g.inverseDen)
	// Counting L as at least ½ keeps R − 2η far above the errors of rounding.
	longest := exact.Max(images[0].Dot(images[0]), one.Rsh(2))
	if one.Less(longest) {
		return errLongColumn
	}
	bound, err := discrepancy.Bound(images.Transpose().Over(exact.One()), discrepancy.WithContext(ctx))
	if err != nil {
		return err
	}
	split := exact.FromBig(bound.Num()).Lsh(2).CeilDiv(exact.FromBig(bound.Denom()))
	// No column is longer than 1, so both radii are at most √(k+1) and fit a word.
	g.splitRadius, _ = g.length(split).Int64()
	g.baseRadius, _ = g.length(split.Add(longest)).Int64()
	return nil
}

// longestImages returns the k longest of the vectors inverse·column, the longest
// first. The other columns have no effect on discrepancy.Bound, and as rationals
// they could take more memory than the tables.
func (g *geometry) longestImages(ctx context.Context) (exact.Matrix, error) {
	k := len(g.inverse)
	var images exact.Matrix
	var norms exact.Vector
	for j, column := range g.columns {
		if err := exact.Poll(ctx, j); err != nil {
			return nil, err
		}
		image := g.inverse.Apply(column)
		norm, at := image.Dot(image), len(norms)
		for at > 0 && norms[at-1].Less(norm) {
			at--
		}
		kept := min(len(norms)+1, k)
		images, norms = slices.Insert(images, at, image)[:kept], slices.Insert(norms, at, norm)[:kept]
	}
	return images, nil
}

// length turns the squared norm of inverse·v into the length of v, rounded up.
func (g *geometry) length(squared exact.Int) exact.Int {
	return squared.Lsh(2 * precision).Sqrt().FloorDiv(g.inverseDen).Add(exact.One())
}

// setKeys bounds the coordinates in a ball of the base's radius about a point of
// the unit cube, which holds every window. A lookup strays at most three such
// extents from 0, so a radix above four of them gives no two rows one key. It
// reports whether the extents and keys are within maxExtent and maxKey.
func (g *geometry) setKeys() bool {
	stride, radius := exact.One(), exact.Of(g.baseRadius)
	g.extent, g.stride = make([]int64, len(g.edges)), make([]int64, len(g.edges))
	for i, row := range g.edges {
		reach := row.Dot(row).Mul(radius).Mul(radius).Sqrt().Rsh(precision).FloorDiv(g.edgeDen)
		g.extent[i] = reach.Clamp(0, maxExtent) + 1
		if i > 0 {
			g.stride[i] = stride.Clamp(0, maxKey)
			stride = stride.Mul(exact.Of(4*g.extent[i] + 1))
		}
		if g.extent[i] > maxExtent || exact.Of(maxKey).Less(stride) {
			return false
		}
	}
	return true
}

// withinExtents reports whether no coordinate of v exceeds its extent.
func (g *geometry) withinExtents(v exact.Vector) bool {
	for i, coordinate := range v {
		if exact.Of(g.extent[i]).Less(coordinate.Abs()) {
			return false
		}
	}
	return true
}

// offset is a vector in the form in which tables use it: a row and a place on it.
type offset struct {
	key    int64
	parity uint32 // bit i−1 is the parity of coordinate i
	cell   int32  // the row's number in the boxLayout
	along  int    // coordinate 0
}

// offsetOf converts a vector that lies within three extents of 0.
func (g *geometry) offsetOf(v exact.Vector) offset {
	along, _ := v[0].Int64()
	key, parity := g.pack(v[1:])
	return offset{key, parity, g.cell(v[1:]), int(along)}
}

// pack returns the key and the parities of a row, given its coordinates from 1 on.
func (g *geometry) pack(coordinates exact.Vector) (key int64, parity uint32) {
	for i, v := range coordinates {
		coordinate, _ := v.Int64()
		key += coordinate * g.stride[i+1]
		parity |= uint32(coordinate&1) << i
	}
	return key, parity
}

// unpack sets v[1:] to the coordinates of the row with the given key.
func (g *geometry) unpack(key int64, v []int64) {
	for i := 1; i < len(v); i++ {
		radix := 4*g.extent[i] + 1
		v[i] = ((key+2*g.extent[i])%radix+radix)%radix - 2*g.extent[i]
		key = (key - v[i]) / radix
	}
}
