package fleet_test

import (
	"fmt"
	"math"

	"github.com/passby/passby/acoustics/fleet"
)

// Of five levels, the quartiles are the second, the third and the fourth. One
// level is only known to be under 172 dB, which makes the lower quartile uncertain.
func ExamplePercentiles() {
	distribution := fleet.Percentiles([]fleet.Pass{
		{Level: fleet.Between(170, 170)},
		{Level: fleet.Between(math.Inf(-1), 172)},
		{Level: fleet.Between(175, 175)},
		{Level: fleet.Between(178, 178)},
		{Level: fleet.Between(181, 181)},
	})
	for i := 1; i <= 3; i++ {
		level := distribution.LevelsDB[i]
		fmt.Printf("%g %%: %g (%g to %g dB)\n", fleet.Percents[i], level.Value, level.Low, level.High)
	}
	// Output:
	// 25 %: NaN (170 to 172 dB)
	// 50 %: 175 (175 to 175 dB)
	// 75 %: 178 (178 to 178 dB)
}
