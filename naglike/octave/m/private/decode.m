function values = decode(words, held)
% The row of cells in a column of doubles; wire.py gives the layout.
  INTEGER = 1; LOGICAL = 2; TEXT = 3; STRINGS = 4; FOREIGN = 5;

  count = words(1);
  header = reshape(words(2:1 + 3 * count), count, 3)';
  kinds = header(1, :);
  shapes = header(2:3, :);
  values = mat2cell(words(2 + 3 * count:end), prod(shapes), 1)';
  for k = find(shapes(2, :) ~= 1)
    values{k} = reshape(values{k}, shapes(:, k)');
  end
  for k = find(kinds)
    switch kinds(k)
      case INTEGER
        values{k} = int64(values{k});
      case TEXT
        values{k} = char(values{k});
      case LOGICAL
        values{k} = logical(values{k});
      case STRINGS
        values{k} = cellstr(char(values{k}));
      case FOREIGN
        values{k} = held{values{k}};
    end
  end
end
