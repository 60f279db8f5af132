// Package ilp solves integer linear programs with few constraints, exactly.
//
// Describe a [Problem], call [Solve], and read the [Result]. Numbers may have
// any size, there are no tolerances, and Optimal means optimal. The cost is
// governed by the number of rows k and the largest k×k minor Δ, and hardly by
// the number of variables or the size of the right-hand side: at worst it is
// 2^O(k)·Δ², or 2^O(k)·Δ for feasibility.
//
// Models with many sparse rows are solved too, by branch and cut. For those, and for
// continuous or named variables, package mip is the better entrance.
//
// [Solutions] lists the other solutions, [Conflict] names the rows that make a
// problem infeasible, and [Prepare] serves many right-hand sides. [WithProof] writes a
// certificate that other programs can check.
//
// # Conventions
//
// Arguments are never changed or kept, and results share no memory with them.
// Any number of goroutines may solve one Problem at once. With the same release,
// options and architecture, Solve always gives a problem the same X, on any number
// of workers.
//
// An error other than [ErrNoProof] means that there is no verdict. Infeasible and
// unbounded problems are reported by [Status], never by an error.
//
// # Reference
//
// D. Gribanov, T. Khayaleyev, M. Cherniavskii, M. Klimenko, D. Malyshev and
// S. Moiseev, "Algorithms for Standard-form ILP Problems via Komlós' Discrepancy
// Setting", arXiv:2604.09806.
package ilp
