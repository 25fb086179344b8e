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

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

using Numbers = std::vector<double>;
using Pairs = std::vector<std::vector<int>>;

static Numbers answer(const std::vector<Numbers> &points, int size, const Pairs &pairs, const Numbers &violations) {
    // BEGIN your code
    Numbers out;
    for (int row = 0; row < size; row++) out.push_back(row);
    for (const auto &pair : pairs) out.push_back(pair[0]);
    return out.empty() ? Numbers(points.size()) : out;
    // END your code
}

static double next() {
    std::string word;
    if (!(std::cin >> word)) std::exit(0);
    return std::strtod(word.c_str(), nullptr);
}

int main() {
    std::cout.precision(17);
    for (;;) {
        int version = next(), id = next(), n = next(), m = next(), size = next(), k = next(), constrained = next();
        int entrants = version > 1 ? next() : 2;
        std::vector<Numbers> points(n, Numbers(m));
        Pairs pairs(k, std::vector<int>(entrants));
        Numbers violations(constrained);
        for (auto &point : points) std::generate(point.begin(), point.end(), next);
        for (auto &pair : pairs) std::generate(pair.begin(), pair.end(), next);
        std::generate(violations.begin(), violations.end(), next);

        Numbers out = answer(points, size, pairs, violations);
        std::cout << id;
        for (double value : out) std::cout << ' ' << value;
        std::cout << std::endl;
    }
}
