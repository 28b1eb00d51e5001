using System.Runtime.InteropServices;

namespace Sbfem.Petsc;

/// <summary>
/// PETSc's C functions. Objects and communicators are opaque words. A PetscInt passed by value is a word too, which
/// suits both index widths on the 64-bit calling conventions; one behind a pointer is read by <see cref="Library.Index"/>.
/// </summary>
internal static unsafe partial class Native
{
    public const string Name = "petsc";
    public const int Decide = -1, CopyValues = 0, AddValues = 2, InsertValues = 1, FinalAssembly = 0, ScatterForward = 0, ScatterReverse = 1, Norm2 = 1;

    [LibraryImport(Name)]
    public static partial int PetscGetVersionNumber(out long major, out long minor, out long subminor, out long release);

    [LibraryImport(Name)]
    public static partial int PetscInitialized(out int initialised);

    [LibraryImport(Name)]
    public static partial int PetscInitialize(int* count, nint** arguments, nint file, nint help);

    [LibraryImport(Name)]
    public static partial int PetscFinalize();

    [LibraryImport(Name)]
    public static partial int PetscPushErrorHandler(nint handler, nint context);

    [LibraryImport(Name)]
    public static partial int PetscErrorMessage(int code, out nint general, out nint specific);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsStringToInt(string text, ulong* value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsStringToScalar(string text, ulong* value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsHasName(nint options, nint prefix, string name, out int found);

    [LibraryImport(Name)]
    public static partial int PetscOptionsLeftGet(nint options, long* count, nint** names, nint** values);

    [LibraryImport(Name)]
    public static partial int PetscOptionsLeftRestore(nint options, long* count, nint** names, nint** values);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsSetValue(nint options, string name, string value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsClearValue(nint options, string name);

    [LibraryImport(Name)]
    public static partial int VecCreateMPI(nint communicator, nint localSize, nint size, out nint vector);

    [LibraryImport(Name)]
    public static partial int VecCreateMPIWithArray(nint communicator, nint blockSize, nint localSize, nint size, double* values, out nint vector);

    [LibraryImport(Name)]
    public static partial int VecGetSize(nint vector, out long size);

    [LibraryImport(Name)]
    public static partial int VecGetOwnershipRange(nint vector, out long first, out long last);

    [LibraryImport(Name)]
    public static partial int VecPlaceArray(nint vector, double* values);

    [LibraryImport(Name)]
    public static partial int VecResetArray(nint vector);

    [LibraryImport(Name)]
    public static partial int VecSet(nint vector, double value);

    [LibraryImport(Name)]
    public static partial int VecDuplicate(nint vector, out nint copy);

    [LibraryImport(Name)]
    public static partial int VecNorm(nint vector, int type, out double norm);

    [LibraryImport(Name)]
    public static partial int VecDestroy(ref nint vector);

    [LibraryImport(Name)]
    public static partial int VecScatterCreateToAll(nint vector, out nint scatter, out nint whole);

    [LibraryImport(Name)]
    public static partial int VecScatterBegin(nint scatter, nint from, nint to, int mode, int direction);

    [LibraryImport(Name)]
    public static partial int VecScatterEnd(nint scatter, nint from, nint to, int mode, int direction);

    [LibraryImport(Name)]
    public static partial int VecScatterDestroy(ref nint scatter);

    [LibraryImport(Name)]
    public static partial int MatCreate(nint communicator, out nint matrix);

    [LibraryImport(Name)]
    public static partial int MatSetSizes(nint matrix, nint localRows, nint localColumns, nint rows, nint columns);

    [LibraryImport(Name)]
    public static partial int MatSetBlockSize(nint matrix, nint size);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int MatSetType(nint matrix, string type);

    [LibraryImport(Name)]
    public static partial int MatSetFromOptions(nint matrix);

    [LibraryImport(Name)]
    public static partial int MatSeqAIJSetPreallocation(nint matrix, nint each, byte* counts);

    [LibraryImport(Name)]
    public static partial int MatMPIAIJSetPreallocation(nint matrix, nint eachInside, byte* inside, nint eachOutside, byte* outside);

    [LibraryImport(Name)]
    public static partial int MatSetValues(nint matrix, nint rowCount, byte* rows, nint columnCount, byte* columns, double* values, int mode);

    [LibraryImport(Name)]
    public static partial int MatAssemblyBegin(nint matrix, int type);

    [LibraryImport(Name)]
    public static partial int MatAssemblyEnd(nint matrix, int type);

    [LibraryImport(Name)]
    public static partial int MatResidual(nint matrix, nint right, nint solution, nint residual);

    [LibraryImport(Name)]
    public static partial int MatNullSpaceCreateRigidBody(nint coordinates, out nint space);

    [LibraryImport(Name)]
    public static partial int MatSetNearNullSpace(nint matrix, nint space);

    [LibraryImport(Name)]
    public static partial int MatNullSpaceDestroy(ref nint space);

    [LibraryImport(Name)]
    public static partial int MatDestroy(ref nint matrix);

    [LibraryImport(Name)]
    public static partial int KSPCreate(nint communicator, out nint solver);

    [LibraryImport(Name)]
    public static partial int KSPSetOperators(nint solver, nint matrix, nint preconditioned);

    [LibraryImport(Name)]
    public static partial int KSPSetTolerances(nint solver, double relative, double absolute, double divergence, nint iterations);

    [LibraryImport(Name)]
    public static partial int KSPMonitorSet(nint solver, delegate* unmanaged<nint, nint, double, nint, int> monitor, nint context, nint destroy);

    [LibraryImport(Name)]
    public static partial int KSPSetFromOptions(nint solver);

    [LibraryImport(Name)]
    public static partial int KSPSetInitialGuessNonzero(nint solver, int isNonzero);

    [LibraryImport(Name)]
    public static partial int KSPSolve(nint solver, nint right, nint solution);

    [LibraryImport(Name)]
    public static partial int KSPGetConvergedReason(nint solver, out int reason);

    [LibraryImport(Name)]
    public static partial int KSPGetConvergedReasonString(nint solver, out nint text);

    [LibraryImport(Name)]
    public static partial int KSPGetIterationNumber(nint solver, out long iterations);

    [LibraryImport(Name)]
    public static partial int KSPDestroy(ref nint solver);

    [LibraryImport(Name)]
    public static partial int VecGetArrayRead(nint vector, out double* values);

    [LibraryImport(Name)]
    public static partial int VecRestoreArrayRead(nint vector, ref double* values);

    [LibraryImport(Name)]
    public static partial int VecGetArray(nint vector, out double* values);

    [LibraryImport(Name)]
    public static partial int VecRestoreArray(nint vector, ref double* values);

    [LibraryImport(Name)]
    public static partial int ISCreateGeneral(nint communicator, nint count, byte* indices, int mode, out nint set);

    [LibraryImport(Name)]
    public static partial int ISDestroy(ref nint set);

    [LibraryImport(Name)]
    public static partial int VecScatterCreate(nint from, nint fromIndices, nint to, nint toIndices, out nint scatter);

    [LibraryImport(Name)]
    public static partial int MatCreateShell(nint communicator, nint localRows, nint localColumns, nint rows, nint columns, nint context, out nint matrix);

    [LibraryImport(Name)]
    public static partial int MatShellSetOperation(nint matrix, int operation, delegate* unmanaged<nint, nint, nint, int> call);

    [LibraryImport(Name)]
    public static partial int MatShellGetContext(nint matrix, out nint context);

    [LibraryImport(Name)]
    public static partial int PCCreate(nint communicator, out nint preconditioner);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCSetType(nint preconditioner, string type);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCSetOptionsPrefix(nint preconditioner, string prefix);

    [LibraryImport(Name)]
    public static partial int PCSetOperators(nint preconditioner, nint matrix, nint preconditioned);

    [LibraryImport(Name)]
    public static partial int PCSetFromOptions(nint preconditioner);

    [LibraryImport(Name)]
    public static partial int PCSetUp(nint preconditioner);

    [LibraryImport(Name)]
    public static partial int PCGetFailedReason(nint preconditioner, out int reason);

    [LibraryImport(Name)]
    public static partial int PCShellSetContext(nint preconditioner, nint context);

    [LibraryImport(Name)]
    public static partial int PCShellGetContext(nint preconditioner, out nint context);

    [LibraryImport(Name)]
    public static partial int PCShellSetApply(nint preconditioner, delegate* unmanaged<nint, nint, nint, int> call);

    [LibraryImport(Name)]
    public static partial int PCApply(nint preconditioner, nint right, nint solution);

    [LibraryImport(Name)]
    public static partial int PCDestroy(ref nint preconditioner);

    [LibraryImport(Name)]
    public static partial int KSPSetPC(nint solver, nint preconditioner);
}
