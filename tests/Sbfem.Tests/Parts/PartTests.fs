module Sbfem.Tests.PartTests
