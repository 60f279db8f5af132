module github.com/komlos-ilp/komlos

go 1.23.0

require (
	github.com/ALTree/bigfloat v0.2.0
	github.com/google/go-cmp v0.7.0
	golang.org/x/sys v0.35.0
	gonum.org/v1/gonum v0.16.0
)
