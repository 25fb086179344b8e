% A program for tcdcheck check --exec COMMAND --protocol text --role ROLE. Fill in `answer`.
%
%   distance    one crowding distance for each point of a front; it may be infinite
%   ranks       the number of each point's front, from 0
%   survival    the `size` rows that survive
%   tournament  the winning row of each of `pairs`, which have two rows unless you pass --entrants
%   filter      1 for each point of the first front, and 0 for the others
%
% `violations` is empty unless you pass --constrained; then it has 0 for each feasible row, or with --signed at most 0.
% Rows count from 1 here: the code below converts pairs, survivors and winners.
% Write messages to stderr, since stdout carries the replies.

function selection()
  while true
    try
      head = numbers(1);  % version, id, rows, objectives, size, pairs, violations, and perhaps entrants
    catch
      return
    end
    points = reshape(numbers(head(3)), head(4), [])';
    head(end + 1) = 2;
    pairs = reshape(numbers(head(6)), head(8), [])' + 1;
    violations = numbers(head(7));
    try
      reply = sprintf(' %.17g', double(answer(points, head(5), pairs, violations)) - (head(5) + head(6) > 0));
    catch failure
      reply = [' error ', strrep(failure.message, char(10), ' ')];
    end
    fprintf('%d%s\n', head(2), reply);
    if exist('OCTAVE_VERSION', 'builtin'), fflush(stdout); end
  end
end

% `points` has one row for each point, and `pairs` one for each tournament. `keep` is the size.
function out = answer(points, keep, pairs, violations)
  % BEGIN your code
  if keep > 0
    out = 1:keep;
  elseif ~isempty(pairs)
    out = pairs(:, 1);
  else
    out = zeros(size(points, 1), 1);
  end
  % END your code
end

% A column with the numbers on so many lines. fgetl would wait for the line after them.
function values = numbers(count)
  lines = cell(1, count);
  for j = 1:count
    lines{j} = [input('', 's'), ' '];
  end
  values = sscanf(strrep(['', lines{:}], 'Infinity', 'Inf'), '%f');
end
