package samples

import "math/rand/v2"

// These samples have three columns, so that a map shows the whole of f. Every target is 1.

func threeByThree(values ...float64) Data {
	return labelled([]string{"1", "2", "3"}, []string{"A", "B", "C"}, values, nil, nil)
}

func bowl(int, *rand.Rand) Data {
	return threeByThree(
		16, 1, 2,
		8, 2, 2,
		8, 1, 4,
	)
}

// valley has a first row that is nearly all in one column, so f is nearly level along that column.
func valley(int, *rand.Rand) Data {
	return threeByThree(
		900, 0.0005, 0.012,
		4, 0.3, 4,
		6, 0.5, 3,
	)
}

// cliff starts far up a slope that is nearly flat, where a quadratic model sees no end to it.
func cliff(int, *rand.Rand) Data {
	return threeByThree(
		0.5, 5, 4,
		0.3, 3, 5,
		0.4, 4, 4,
	)
}

// bottomless has two rows that reach only the first column.
func bottomless(int, *rand.Rand) Data {
	return threeByThree(
		2, 0, 0,
		1, 0, 0,
		1, 8, 1,
	)
}
