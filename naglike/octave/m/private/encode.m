function words = encode(depth, title, values)
% A request as one column of doubles, from a row of cells; wire.py gives the layout and the kinds.
  kinds = (cellfun('isclass', values, 'double') + 2 * cellfun('isclass', values, 'int64') + ...
           3 * cellfun('islogical', values) + 4 * cellfun('isclass', values, 'char')) .* ...
          (cellfun('isreal', values) & cellfun('ndims', values) == 2);
  for k = find(~kinds)
    [kinds(k), values{k}] = unusual(values{k});
  end
  widths = cellfun('size', values, 2);
  heights = cellfun('size', values, 1);
  header = [numel(kinds), kinds, heights, widths, +title];
  count = numel(header);
  for k = find(widths ~= 1 | kinds ~= 1 & kinds ~= 3)
    values{k} = double(values{k}(:));
  end
  words = vertcat([2 + count + sum(heights .* widths), depth, count, header]', values{:});
end

function [kind, value] = unusual(value)
  FOREIGN = 0; REAL = 1; INTEGER = 2; TEXT = 4; STRINGS = 5; COMPLEX = 6;

  kind = FOREIGN;
  if isa(value, 'function_handle')
    value = 'function_handle';
  elseif iscellstr(value)
    kind = STRINGS;
    value = char(value);
  elseif isstring(value)
    kind = TEXT;
    value = char(value(:));
  elseif ~ismatrix(value)
    value = sprintf('%d-D %s', ndims(value), class(value));
  elseif ~isnumeric(value)
    value = class(value);
  elseif ~isreal(value)
    kind = COMPLEX;
    value = double([real(value), imag(value)]);
  elseif isinteger(value)
    kind = INTEGER;
  else
    kind = REAL;
    value = double(value);
  end
end
