function result = nag_int(val)
% NAG_INT  Convert to the routines' integer type.
%
%   result = nag_int(val)
%
% The routines accept any integer type, and return this one.
%
% See also nag_int_name.
  result = int64(val);
end
