function words = encode(values)
% A row of cells as one column of doubles; wire.py gives the layout.
  INTEGER = 1; LOGICAL = 2; TEXT = 3; STRINGS = 4; FOREIGN = 5;

  kinds = INTEGER * cellfun(@isinteger, values) + LOGICAL * cellfun('islogical', values) ...
          + TEXT * cellfun('isclass', values, 'char');
  for k = find(~cellfun('isreal', values) | cellfun('ndims', values) > 2)
    if iscellstr(values{k})
      kinds(k) = STRINGS;
      values{k} = char(values{k});
    else
      kinds(k) = FOREIGN;
      values{k} = describe(values{k});
    end
  end
  header = [numel(values), kinds, cellfun('size', values, 1), cellfun('size', values, 2)];
  for k = 1:numel(values)
    values{k} = double(values{k}(:));
  end
  words = full(vertcat(header', values{:}));
end

function text = describe(value)
  text = class(value);
  if ~ismatrix(value)
    text = sprintf('%d-D %s', ndims(value), text);
  elseif isnumeric(value)
    text = ['complex ' text];
  end
end
