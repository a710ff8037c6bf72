package matrixio_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/matrixio"
)

func ExampleReadFile() {
	t, err := matrixio.ReadFile("testdata/trips.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.RowLabels, t.ColLabels, t.Real)
	// Output: [North South] [Rail Air] [1 2 3 4]
}

func ExampleRead() {
	const file = "1.234;2\n3;4\n"
	guessed, err := matrixio.Read(strings.NewReader(file), matrixio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(guessed.Notes[0])

	told, err := matrixio.Read(strings.NewReader(file), matrixio.Options{Decimal: "comma"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(told.Real)
	// Output:
	// "1.234" was read as 1.234; if that is wrong, give Options.Decimal "comma"
	// [1234 2 3 4]
}

func ExampleParseError() {
	_, err := matrixio.Read(strings.NewReader("1,2\n3,4\n5,x\n"), matrixio.Options{})
	if parseErr, ok := errors.AsType[*matrixio.ParseError](err); ok {
		fmt.Println(parseErr.Line, parseErr.Column)
		fmt.Println(parseErr)
	}
	// Output:
	// 3 2
	// line 3, cell B3: "x" is not a number; correct it, or pick the numbers with Options.Range
	// Read as a comma-separated table with no header, no labels and values in A1:B3.
}

// A table with its targets in the margins is read and scaled.
func ExampleTable_Matrix() {
	const file = "Area,Rail,Air,Target\nNorth,1,1,30\nSouth,1,1,10\nTarget,20,20,\n"
	t, err := matrixio.Read(strings.NewReader(file), matrixio.Options{Margins: true})
	if err != nil {
		log.Fatal(err)
	}
	a, err := t.Matrix()
	if err != nil {
		log.Fatal(err)
	}
	problem, err := engine.NewProblem(a, t.RowTargets, t.ColTargets)
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Solve(context.Background(), problem, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, label := range t.RowLabels {
		rail := t.Real[i*t.Cols] * math.Exp(result.LogRowFactors[i]+result.LogColFactors[0])
		fmt.Printf("%s by rail: %.0f\n", label, rail)
	}
	// Output:
	// North by rail: 15
	// South by rail: 5
}

func ExampleWrite() {
	t := &matrixio.Table{Rows: 2, Cols: 2, RowStart: []int32{0, 1, 2}, Col: []int32{1, 0}, Real: []float64{0.5, 3}}
	if err := matrixio.Write(os.Stdout, t, matrixio.WriteOptions{Format: "mtx"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// %%MatrixMarket matrix coordinate real general
	// 2 2 2
	// 1 2 0.5
	// 2 1 3
}
