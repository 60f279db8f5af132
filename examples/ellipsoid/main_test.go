package main

func Example() {
	main()
	// Output:
	// centre: 22.5 °C, 12.3 V
	// area: 5.81 °C·V
	// on the boundary: 18.0 °C, 11.0 V
	// on the boundary: 19.5 °C, 11.8 V
	// on the boundary: 21.0 °C, 11.5 V
	// on the boundary: 27.0 °C, 13.5 V
	// 24.0 °C, 12.7 V is ordinary: true
	// 19.0 °C, 13.0 V is ordinary: false
}
