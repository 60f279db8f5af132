package oracle

// Knapsack returns the most profit that fits the capacity, by Bellman's dynamic program.
// The weights must be positive. A negative count means any number of copies.
func Knapsack(weights, profits, counts []int64, capacity int64) int64 {
	best := make([]int64, capacity+1)
	for j, w := range weights {
		for c := w; counts[j] < 0 && c <= capacity; c++ {
			best[c] = max(best[c], best[c-w]+profits[j])
		}
		for range counts[j] {
			for c := capacity; c >= w; c-- {
				best[c] = max(best[c], best[c-w]+profits[j])
			}
		}
	}
	return best[capacity]
}
