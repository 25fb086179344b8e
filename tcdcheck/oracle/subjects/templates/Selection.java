// A program for tcdcheck check --exec COMMAND --protocol text --role ROLE. Fill in `answer`.
//
//   distance    one crowding distance for each point of a front; it may be infinite
//   ranks       the number of each point's front, from 0
//   survival    the `size` rows that survive
//   tournament  the winning row of each of `pairs`, which have two rows unless you pass --entrants
//   filter      1 for each point of the first front, and 0 for the others
//
// `violations` is empty unless you pass --constrained; then it has 0 for each feasible row, or with --signed at most 0.
// Rows count from 0.
// Write messages to stderr, since stdout carries the replies.

import java.io.*;
import java.util.*;

class Selection {
    static double[] answer(double[][] points, int size, int[][] pairs, double[] violations) {
        // BEGIN your code
        double[] out = new double[size > 0 ? size : pairs.length > 0 ? pairs.length : points.length];
        for (int row = 0; row < size; row++) out[row] = row;
        for (int j = 0; j < pairs.length; j++) out[j] = pairs[j][0];
        return out;
        // END your code
    }

    static double[] numbers(String line) {
        return Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    static int[] integers(String line) {
        return Arrays.stream(line.split(" ")).mapToInt(Integer::parseInt).toArray();
    }

    public static void main(String[] arguments) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            int[] head = integers(line);  // version, id, rows, objectives, size, pairs, violations
            double[][] points = new double[head[2]][];
            int[][] pairs = new int[head[5]][];
            double[] violations = new double[head[6]];
            for (int row = 0; row < points.length; row++) points[row] = numbers(in.readLine());
            for (int j = 0; j < pairs.length; j++) pairs[j] = integers(in.readLine());
            for (int row = 0; row < violations.length; row++) violations[row] = numbers(in.readLine())[0];

            StringBuilder reply = new StringBuilder().append(head[1]);
            try {
                for (double value : answer(points, head[4], pairs, violations)) reply.append(' ').append(value);
            } catch (RuntimeException error) {
                error.printStackTrace();
                reply.append(" error ").append(error.toString().replace('\n', ' '));
            }
            System.out.println(reply);
            System.out.flush();
        }
    }
}
